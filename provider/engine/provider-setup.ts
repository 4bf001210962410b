// How the command instructs the provider: through its environment, and a file of briefings.

import { randomBytes } from "node:crypto";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { remember } from "../common/index.js";
import type { Briefing } from "../resources/index.js";
import { encryptBriefings, ProviderVariable } from "../resources/index.js";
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

/** One for all of a command's operations. Only the first call's instructions count. */
export function setUpProvider(engine: Engine, instructions: Instructions): Promise<ProviderSetup> {
  return remember(setups, engine, () => start(engine, instructions));
}

/** Replaces what the provider knows of the stacks. From then on it does only what a briefing approves. */
export async function briefProvider(engine: Engine, instructions: Instructions, briefings: Briefing[]): Promise<void> {
  const { environment } = await setUpProvider(engine, instructions);
  const file = environment[ProviderVariable.briefing];
  writeFileSync(`${file}.new`, encryptBriefings(briefings, environment[ProviderVariable.key]), { mode: 0o600 });
  renameSync(`${file}.new`, file);
}

async function start(engine: Engine, { run }: Instructions): Promise<ProviderSetup> {
  const setup = await engine.setUp();
  const reports = new ReportFeed(join(setup.scratch, "reports"));
  const environment = {
    ...setup.environment,
    [ProviderVariable.run]: run,
    [ProviderVariable.report]: reports.file,
    [ProviderVariable.briefing]: join(setup.scratch, "briefings"),
    [ProviderVariable.key]: randomBytes(32).toString("hex"),
  };
  const shared = await shareProvider(engine.project.programFolder, environment);
  if (shared) engine.onClose(shared.close);
  return { reports, environment: { ...environment, ...shared?.environment } };
}
