import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import { delimiter, join } from "node:path";
import { text } from "node:stream/consumers";
import { ExitCode, TmplError } from "../../errors.js";
import { ProviderVariable } from "../../resources/report.js";
import type { Engine } from "./engine.js";
import { ReportFeed } from "./reports.js";

export interface SharedProvider {
  /** Leads an engine to this provider. One that starts its own instead gives that the same instructions. */
  environment: Record<string, string>;
  reports: ReportFeed;
}

export interface Instructions {
  run: string;
  /** Hosts to drop from the state if they cannot be reached. */
  forget?: string[];
}

const providers = new WeakMap<Engine, Promise<SharedProvider>>();

/**
 * The one provider process for all of a command's stacks, with the instructions of the first call.
 * Starting one for each stack, as the engine would, costs as much as all the rest of a small update.
 */
export function sharedProvider(engine: Engine, instructions: Instructions): Promise<SharedProvider> {
  const provider = providers.get(engine) ?? start(engine, instructions);
  providers.set(engine, provider);
  return provider;
}

async function start(engine: Engine, { run, forget }: Instructions): Promise<SharedProvider> {
  const setup = await engine.setUp();
  const reports = new ReportFeed(join(setup.scratch, "reports"));
  const environment = {
    ...setup.environment,
    [ProviderVariable.run]: run,
    [ProviderVariable.report]: reports.file,
    ...(forget && { [ProviderVariable.forget]: forget.join(",") }),
  };
  // Detached, so that on Ctrl-C it finishes what is in flight. The server wants an engine's address, but never uses it.
  const child = spawn(process.execPath, [join(__dirname, "provider-process.js"), "unused"], {
    cwd: engine.project.folder,
    env: { ...process.env, ...environment },
    detached: true,
  });
  const complaints = text(child.stderr);
  const [port] = await Promise.race([once(child.stdout, "data"), complaints.then(() => [])]);
  if (port === undefined) throw new TmplError(ExitCode.engine, `The provider did not start: ${await complaints}`);
  for (const handle of [child, child.stdin, child.stdout, child.stderr] as unknown as Socket[]) handle.unref();

  const PATH = [join(__dirname, "plugins"), process.env.PATH].join(delimiter);
  return { reports, environment: { ...environment, PATH, PULUMI_TMPL_PROVIDER_PORT: String(port).trim() } };
}
