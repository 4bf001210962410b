import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import type { Socket } from "node:net";
import { delimiter, join } from "node:path";
import { text } from "node:stream/consumers";
import { ExitCode, TmplError } from "../../common/index.js";
import { shortcutsAllowed } from "./switch.js";

/**
 * Starts one provider process for all of a command's stacks, and gives the environment that leads an engine to it.
 * Starting one for each stack, as the engine would, costs as much as all the rest of a small update.
 */
export async function shareProvider(
  folder: string,
  environment: Record<string, string>,
): Promise<Record<string, string>> {
  // The engine explains a `main` that is missing.
  if (!shortcutsAllowed() || !existsSync(folder)) return {};
  // Detached, so that on Ctrl-C it finishes what is in flight. The server wants an engine's address, but never uses it.
  const child = spawn(process.execPath, [join(__dirname, "provider-process.js"), "unused"], {
    cwd: folder,
    env: { ...process.env, ...environment },
    detached: true,
  });
  const complaints = text(child.stderr);
  const [port] = await Promise.race([once(child.stdout, "data"), complaints.then(() => [])]);
  if (port === undefined) throw new TmplError(ExitCode.engine, `The provider did not start: ${await complaints}`);
  for (const handle of [child, child.stdin, child.stdout, child.stderr] as unknown as Socket[]) handle.unref();

  const PATH = [join(__dirname, "plugins"), process.env.PATH].join(delimiter);
  return { PATH, PULUMI_TMPL_PROVIDER_PORT: String(port).trim() };
}
