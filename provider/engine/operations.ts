// The engine's operations on a stack, through the Automation API.
import type { LocalWorkspace, PulumiCommand, Stack } from "@pulumi/pulumi/automation/index.js";
import { ExitCode, TmplError } from "../common/index.js";
import type { Report } from "../resources/index.js";
import { type Engine, engineFailure } from "./engine.js";
import type { Program } from "./inline-program.js";
import { setUpProvider } from "./provider-setup.js";
import { releaseDeadLocks, skipCheckpoints } from "./shortcuts/file-backend.js";
import { withoutSerialiser, withoutSummaries } from "./shortcuts/lean-sdk.js";
import { withQuietSdk } from "./shortcuts/quiet-sdk.js";
import type { Instructions } from "./types.js";

/** One operation of the engine on one stack. */
export interface Operation extends Instructions {
  engine: Engine;
  stack: string;
  /** Whether the stack has been created. */
  exists: boolean;
  /** URNs or patterns. Default: the whole stack. */
  targets?: string[];
  onReport?: (report: Report) => void;
}

type Automation = typeof import("@pulumi/pulumi/automation/index.js");

/** Enough that a host's files are in flight together, and so share their round trips. */
const PARALLEL = 1024;
const QUIET = { color: "never", suppressProgress: true, suppressOutputs: true, parallel: PARALLEL } as const;

let loaded: Promise<[Automation, PulumiCommand]> | undefined;

export async function updateStack(operation: Operation, program: Program): Promise<void> {
  const options = { ...QUIET, target: operation.targets, continueOnError: true, program };
  await operate(operation, (stack) => withQuietSdk(() => stack.up(options)));
}

export async function previewStack(
  operation: Operation,
  program: Program,
): Promise<{ text: string; counts: Record<string, number> }> {
  const { stdout, changeSummary } = await operate(operation, (stack) =>
    withQuietSdk(() => stack.preview({ ...QUIET, target: operation.targets, diff: true, program })),
  );
  return {
    text: stdout.replace(/^.*using pulumi-resource-pulumi-nodejs from \$PATH.*\n/gm, ""),
    counts: changeSummary,
  };
}

export async function refreshStack(operation: Operation): Promise<void> {
  await operate(operation, (stack) => stack.refresh({ ...QUIET, target: operation.targets }));
}

export async function destroyStack(operation: Operation): Promise<void> {
  await operate(operation, (stack) => stack.destroy({ ...QUIET, target: operation.targets, continueOnError: true }));
}

async function operate<Result>(operation: Operation, act: (stack: Stack) => Promise<Result>): Promise<Result> {
  const { engine, stack: name } = operation;
  const { project } = engine;
  const [provider, [automation, pulumiCommand]] = await Promise.all([
    setUpProvider(engine, operation),
    engine.setUp().then(() => (loaded ??= loadAutomation())),
    operation.exists ? releaseDeadLocks(project, name) : engine.createStack(name),
  ]);
  const envVars = { ...provider.environment, ...skipCheckpoints(project) };
  try {
    const workspace = await automation.LocalWorkspace.create({ workDir: project.folder, pulumiCommand, envVars });
    return await provider.reports.during(act(await openStack(automation, name, workspace)), operation.onReport);
  } catch (error) {
    throw error instanceof automation.CommandError ? engineFailure(name, error.message) : error;
  }
}

/** The engine tells its version while the rest of the SDK loads. */
async function loadAutomation(): Promise<[Automation, PulumiCommand]> {
  const [automation, command] = withoutSerialiser((): [Automation, Promise<PulumiCommand>] => {
    const commands: Pick<Automation, "PulumiCommand"> = require("@pulumi/pulumi/automation/cmd.js");
    const found = commands.PulumiCommand.get().catch((error) => {
      throw new TmplError(ExitCode.engine, `Pulumi does not run: ${error.message}`);
    });
    require("@pulumi/pulumi");
    return [require("@pulumi/pulumi/automation/index.js"), found];
  });
  return [automation, await command];
}

/** Selecting it would change the stack of the user's next `pulumi` command. */
async function openStack(automation: Automation, name: string, workspace: LocalWorkspace): Promise<Stack> {
  workspace.selectStack = async (): Promise<void> => {};
  return withoutSummaries(await automation.Stack.select(name, workspace));
}
