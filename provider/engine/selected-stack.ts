import { runPulumi } from "./command.js";
import type { Engine } from "./engine.js";
import { readSelection } from "./shortcuts/workspace.js";

/** The stack that plain `pulumi` would use in the user's project, as `--stack` takes it. */
export async function findSelectedStack(engine: Engine): Promise<string | undefined> {
  if (engine.project.embedded) return undefined;
  const stack = process.env.PULUMI_STACK || (readSelection(engine.project) ?? (await askForSelection(engine))).stack;
  return stack?.replace(/^organization\/[^/]+\//, "") || undefined;
}

async function askForSelection(engine: Engine): Promise<{ stack?: string }> {
  const { environment } = await engine.setUp();
  const { stdout, failed } = await runPulumi({ folder: engine.project.folder, environment }, ["stack", "--show-name"]);
  return failed ? {} : { stack: stdout.trim() };
}
