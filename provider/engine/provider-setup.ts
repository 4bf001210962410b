import { join } from "node:path";
import { ProviderVariable } from "../resources/index.js";
import type { Engine } from "./engine.js";
import { ReportFeed } from "./report-feed.js";
import { shareProvider } from "./shortcuts/shared-provider.js";
import type { Instructions } from "./types.js";

export interface ProviderSetup {
  /** For an engine that is to use the provider. */
  environment: Record<string, string>;
  reports: ReportFeed;
}

const setups = new WeakMap<Engine, Promise<ProviderSetup>>();

/** Instructs the provider for all of a command's operations. Only the first call's instructions count. */
export function setUpProvider(engine: Engine, instructions: Instructions): Promise<ProviderSetup> {
  const setup = setups.get(engine) ?? start(engine, instructions);
  setups.set(engine, setup);
  return setup;
}

async function start(engine: Engine, { run, forget }: Instructions): Promise<ProviderSetup> {
  const setup = await engine.setUp();
  const reports = new ReportFeed(join(setup.scratch, "reports"));
  const environment = {
    ...setup.environment,
    [ProviderVariable.run]: run,
    [ProviderVariable.report]: reports.file,
    ...(forget && { [ProviderVariable.forget]: forget.join(",") }),
  };
  return { reports, environment: { ...environment, ...(await shareProvider(engine.project.folder, environment)) } };
}
