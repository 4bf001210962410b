import type { LocalWorkspace, PulumiCommand, Stack } from "@pulumi/pulumi/automation/index.js";
import { ExitCode, TmplError } from "../../errors.js";
import type { Report } from "../../resources/report.js";
import { type Engine, engineFailure } from "./engine.js";
import { backendFolder, releaseDeadLocks } from "./file-backend.js";
import { deferSerialiser } from "./lean-sdk.js";
import { type Instructions, sharedProvider } from "./shared-provider.js";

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

export type Program = () => Promise<Record<string, unknown>>;

type Automation = typeof import("@pulumi/pulumi/automation/index.js");

/** Enough that a host's files are in flight together, and so share their round trips. */
const PARALLEL = 1024;
const QUIET = { color: "never", suppressProgress: true, suppressOutputs: true, parallel: PARALLEL } as const;

let loaded: Promise<[Automation, PulumiCommand]> | undefined;

export async function up(operation: Operation, program: Program): Promise<void> {
  await operate(operation, (stack) =>
    stack.up({ ...QUIET, target: operation.targets, continueOnError: true, program }),
  );
}

export async function preview(
  operation: Operation,
  program: Program,
): Promise<{ text: string; counts: Record<string, number> }> {
  const { stdout, changeSummary } = await operate(operation, (stack) =>
    stack.preview({ ...QUIET, target: operation.targets, diff: true, program }),
  );
  return {
    text: stdout.replace(/^.*using pulumi-resource-pulumi-nodejs from \$PATH.*\n/gm, ""),
    counts: changeSummary,
  };
}

export async function refresh(operation: Operation): Promise<void> {
  await operate(operation, (stack) => stack.refresh({ ...QUIET, target: operation.targets }));
}

export async function destroy(operation: Operation): Promise<void> {
  await operate(operation, (stack) => stack.destroy({ ...QUIET, target: operation.targets, continueOnError: true }));
}

async function operate<Result>(operation: Operation, act: (stack: Stack) => Promise<Result>): Promise<Result> {
  const { engine, stack: name } = operation;
  const { project } = engine;
  const [provider, [automation, pulumiCommand]] = await Promise.all([
    sharedProvider(engine, operation),
    engine.setUp().then(() => (loaded ??= loadAutomation())),
    operation.exists ? releaseDeadLocks(project, name) : engine.createStack(name),
  ]);
  // The file backend rewrites the whole state at each step. After a kill, the journals tell us what it missed.
  const skip = project.embedded && backendFolder(project) !== undefined;
  const envVars = { ...provider.environment, ...(skip && { PULUMI_SKIP_CHECKPOINTS: "true" }) };
  try {
    const workspace = await automation.LocalWorkspace.create({ workDir: project.folder, pulumiCommand, envVars });
    return await provider.reports.during(act(await leanStack(automation, name, workspace)), operation.onReport);
  } catch (error) {
    throw error instanceof automation.CommandError ? engineFailure(name, error.message) : error;
  }
}

/** The engine tells its version while the rest of the SDK loads. */
async function loadAutomation(): Promise<[Automation, PulumiCommand]> {
  deferSerialiser();
  const commands: Pick<Automation, "PulumiCommand"> = require("@pulumi/pulumi/automation/cmd.js");
  const command = commands.PulumiCommand.get().catch((error) => {
    throw new TmplError(ExitCode.engine, `Pulumi does not run: ${error.message}`);
  });
  return [require("@pulumi/pulumi/automation/index.js"), await command];
}

/**
 * A stack that starts the engine once for an operation, not five times. We read neither its outputs nor its history,
 * and selecting it would change the stack of the user's next `pulumi` command.
 */
async function leanStack(automation: Automation, name: string, workspace: LocalWorkspace): Promise<Stack> {
  workspace.selectStack = async (): Promise<void> => {};
  const stack = await automation.Stack.select(name, workspace);
  return Object.assign(stack, { outputs: async () => ({}), info: async () => undefined });
}
