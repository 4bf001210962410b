// The engine's operations on a stack, through the Automation API.
import type { LocalWorkspace, PulumiCommand, Stack } from "@pulumi/pulumi/automation/index.js";
import { ExitCode, TmplError } from "../common/index.js";
import type { Report } from "../resources/index.js";
import { withoutPasswords } from "./backend-url.js";
import type { Engine } from "./engine.js";
import { engineFailure } from "./failure.js";
import type { Program } from "./inline-program.js";
import { configFileFor } from "./keys.js";
import { shortName } from "./names.js";
import { stackFileOf } from "./project-files.js";
import { setUpProvider } from "./provider-setup.js";
import { releaseDeadLocks, skipCheckpoints } from "./shortcuts/file-backend.js";
import { findCommand } from "./shortcuts/lean-engine.js";
import { withoutSerialiser, withoutSummaries } from "./shortcuts/lean-sdk.js";
import { withQuietSdk } from "./shortcuts/quiet-sdk.js";
import { copyStackFile, readStackFile } from "./stack-file.js";
import { createStandIn, NO_SECRETS } from "./stand-in.js";
import type { Instructions, StackState } from "./types.js";

/** One operation of the engine on one stack. */
export interface Operation extends Instructions {
  engine: Engine;
  stack: string;
  /** As it has just been read. */
  state: Pick<StackState, "exists" | "key">;
  /** URNs or patterns. Default: the whole stack. */
  targets?: string[];
  onReport?: (report: Report) => void;
}

type Automation = typeof import("@pulumi/pulumi/automation/index.js");

/** Enough that a host's files are in flight together, and so share their round trips. */
const PARALLEL = 1024;
const QUIET = { color: "never", suppressProgress: true, suppressOutputs: true, parallel: PARALLEL } as const;
/** For the summary that the SDK reads afterwards, which the stack's own file may not be able to decrypt. */
const UNREAD = { showSecrets: false };

/** The stack that the engine is given. */
interface Subject {
  name: string;
  /** In place of the stack's own. */
  configFile?: string;
  environment?: Record<string, string>;
}

type Options = typeof QUIET & { target?: string[]; configFile?: string };

let loaded: Promise<[Automation, PulumiCommand]> | undefined;

export async function updateStack(operation: Operation, program: Program): Promise<void> {
  await operate(operation, toChange(operation), (stack, options) =>
    withQuietSdk(() => stack.up({ ...options, ...UNREAD, continueOnError: true, program })),
  );
}

/** Creates no stack, and writes no stack's file. */
export async function previewStack(
  operation: Operation,
  program: Program,
): Promise<{ text: string; counts: Record<string, number> }> {
  const { stdout, changeSummary } = await operate(operation, toPreview(operation), (stack, options) =>
    withQuietSdk(() => stack.preview({ ...options, diff: true, program })),
  );
  const text = stdout.replace(/^.*using pulumi-resource-pulumi-nodejs from \$PATH.*\n/gm, "");
  return { text: withoutPasswords(text, operation.engine.project.backend), counts: changeSummary };
}

export async function refreshStack(operation: Operation): Promise<void> {
  await operate(operation, toChange(operation), (stack, options) => stack.refresh({ ...options, ...UNREAD }));
}

export async function destroyStack(operation: Operation): Promise<void> {
  await operate(operation, toChange(operation), (stack, options) =>
    stack.destroy({ ...options, ...UNREAD, continueOnError: true }),
  );
}

async function toChange({ engine, stack, state }: Operation): Promise<Subject> {
  if (!state.exists) return engine.createStack(stack).then(() => ({ name: stack }));
  releaseDeadLocks(engine.project, stack);
  return { name: stack, configFile: await configFileFor(engine, stack, state.key, "change") };
}

async function toPreview({ engine, stack, state }: Operation): Promise<Subject> {
  if (state.exists) return { name: stack, configFile: await configFileFor(engine, stack, state.key, "read") };
  const file = stackFileOf(engine.project, stack);
  const { environment } = await createStandIn(engine, engine.project.name, stack);
  const { holdsSecrets } = readStackFile(file);
  return {
    name: shortName(stack),
    configFile: copyStackFile(file, await engine.newFolder(), { withKey: holdsSecrets }),
    environment: { ...environment, ...(!holdsSecrets && NO_SECRETS) },
  };
}

async function operate<Result>(
  operation: Operation,
  subject: Promise<Subject>,
  act: (stack: Stack, options: Options) => Promise<Result>,
): Promise<Result> {
  const { engine, targets: target, onReport } = operation;
  const { project } = engine;
  const [provider, [automation, pulumiCommand], { name, configFile, environment }] = await Promise.all([
    setUpProvider(engine, operation),
    engine.setUp().then(() => (loaded ??= loadAutomation())),
    subject,
  ]);
  const envVars = { ...provider.environment, ...skipCheckpoints(project), ...environment };
  try {
    const workspace = await automation.LocalWorkspace.create({ workDir: project.folder, pulumiCommand, envVars });
    const stack = await openStack(automation, name, workspace);
    return await provider.reports.during(act(stack, { ...QUIET, target, configFile }), onReport);
  } catch (error) {
    throw error instanceof automation.CommandError ? engineFailure(project, operation.stack, error.message) : error;
  }
}

/** The engine tells its version while the rest of the SDK loads. */
async function loadAutomation(): Promise<[Automation, PulumiCommand]> {
  const [automation, command] = withoutSerialiser((): [Automation, Promise<PulumiCommand>] => {
    const found = findCommand(require("@pulumi/pulumi/automation/cmd.js")).catch((error) => {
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
