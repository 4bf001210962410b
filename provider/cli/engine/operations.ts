import { readdirSync, readFileSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { CommandError, LocalWorkspace, PulumiCommand, Stack } from "@pulumi/pulumi/automation/index.js";
import { ExitCode, TmplError } from "../../errors.js";
import { ProviderVariable, type Report } from "../../resources/report.js";
import { type Engine, engineFailure } from "./engine.js";
import { backendFolder } from "./project.js";
import { followReports } from "./reports.js";

/** One operation of the engine on one stack. */
export interface Operation {
  engine: Engine;
  stack: string;
  /** Whether the stack has been created. */
  exists: boolean;
  run: string;
  /** URNs or patterns. Default: the whole stack. */
  targets?: string[];
  /** Hosts to drop from the state if they cannot be reached. */
  forget?: string[];
  onReport?: (report: Report) => void;
}

export type Program = () => Promise<Record<string, unknown>>;

/** Enough that a host's files are in flight together, and so share their round trips. */
const PARALLEL = 1024;
const QUIET = { color: "never", suppressProgress: true, suppressOutputs: true, parallel: PARALLEL } as const;

let command: Promise<PulumiCommand> | undefined;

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
  return { text: stdout, counts: changeSummary };
}

export async function refresh(operation: Operation): Promise<void> {
  await operate(operation, (stack) => stack.refresh({ ...QUIET, target: operation.targets }));
}

export async function destroy(operation: Operation): Promise<void> {
  await operate(operation, (stack) => stack.destroy({ ...QUIET, target: operation.targets, continueOnError: true }));
}

async function operate<Result>(operation: Operation, act: (stack: Stack) => Promise<Result>): Promise<Result> {
  const { engine, stack: name } = operation;
  const { environment, scratch } = await engine.setUp();
  command ??= PulumiCommand.get().catch((error) => {
    throw new TmplError(ExitCode.engine, `Pulumi does not run: ${error.message}`);
  });
  const [pulumiCommand] = await Promise.all([
    command,
    operation.exists ? releaseDeadLocks(engine, name) : engine.run(name, ["stack", "init", "--no-select"]),
  ]);
  const reports = followReports(scratch, operation.onReport);
  const envVars = {
    ...environment,
    [ProviderVariable.run]: operation.run,
    [ProviderVariable.report]: reports.file,
    ...(operation.forget && { [ProviderVariable.forget]: operation.forget.join(",") }),
    // The file backend rewrites the whole state at each step. After a kill, the journals tell us what it missed.
    ...(engine.project.embedded && backendFolder(engine.project) && { PULUMI_SKIP_CHECKPOINTS: "true" }),
  };
  try {
    const workspace = await LocalWorkspace.create({ workDir: engine.project.folder, pulumiCommand, envVars });
    return await act(await leanStack(name, workspace));
  } catch (error) {
    throw error instanceof CommandError ? engineFailure(name, error.message) : error;
  } finally {
    reports.stop();
  }
}

/**
 * A stack that starts the engine once for an operation, not five times. We read neither its outputs nor its history,
 * and selecting it would change the stack of the user's next `pulumi` command.
 */
async function leanStack(name: string, workspace: LocalWorkspace): Promise<Stack> {
  workspace.selectStack = async (): Promise<void> => {};
  const stack = await Stack.select(name, workspace);
  return Object.assign(stack, { outputs: async () => ({}), info: async () => undefined });
}

/** A killed engine leaves its lock in a file backend, where the user could not easily run `pulumi cancel`. */
function releaseDeadLocks({ project }: Engine, stack: string): void {
  const backend = backendFolder(project);
  if (backend === undefined || !project.embedded) return;
  const folder = join(backend, ".pulumi", "locks", "organization", project.name, stack);
  try {
    for (const file of readdirSync(folder).filter((name) => name.endsWith(".json"))) {
      const lock = JSON.parse(readFileSync(join(folder, file), "utf8"));
      if (lock.hostname === hostname() && !isRunning(lock.pid)) rmSync(join(folder, file));
    }
  } catch {
    // There is no lock, or one that we cannot judge, which the engine then reports.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}
