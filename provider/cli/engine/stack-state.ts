import { ExitCode, TmplError } from "../../errors.js";
import { type Outputs, ResourceType, requireKnownVersion } from "../../resources/state.js";
import { unseal } from "../../resources/wire.js";
import type { Engine } from "./engine.js";
import { readCheckpoint } from "./file-backend.js";

export const STACK_TYPE = "pulumi:pulumi:Stack";
export const PROVIDER_TYPE = "pulumi:providers:pulumi-nodejs";

/** A resource in Pulumi's deployment format. */
export interface StoredResource {
  urn: string;
  type: string;
  custom?: boolean;
  id?: string;
  parent?: string;
  provider?: string;
  inputs?: object;
  outputs?: object;
  /** It was replaced, and waits to be deleted. */
  delete?: boolean;
  initErrors?: string[];
}

export interface Deployment {
  resources?: StoredResource[];
  secrets_providers?: object;
  pending_operations?: unknown[];
}

/** One of our `File`s or `FileSet`s. */
export interface Recorded {
  urn: string;
  name: string;
  id: string;
  outputs: Outputs;
  /** Its last operation did not end well. */
  unsettled: boolean;
}

export interface StackState {
  exists: boolean;
  resources: StoredResource[];
  recorded: Recorded[];
}

/** Reads a stack. A file backend's checkpoint needs no engine unless it holds secrets. */
export async function readStackState(engine: Engine, stack: string): Promise<StackState> {
  return (await peekStackState(engine, stack)) ?? stateOf((await exportStack(engine, stack))?.deployment);
}

/** `readStackState`, or `undefined` where that would start the engine. */
export async function peekStackState({ project }: Engine, stack: string): Promise<StackState | undefined> {
  const checkpoint = await readCheckpoint(project, stack);
  return checkpoint && stateOf(checkpoint.deployment);
}

export async function exportStack(engine: Engine, stack: string): Promise<{ deployment: Deployment } | undefined> {
  const text = await engine.run(stack, ["stack", "export", "--show-secrets"]);
  return text === undefined ? undefined : JSON.parse(text);
}

/** The name of the stack's `Fleet`, after making sure that our program would delete nothing of another's. */
export function requireOnlyFleet({ resources }: StackState, stack: string): string | undefined {
  const root = resources.find(({ type }) => type === STACK_TYPE);
  const fleet = resources.find(({ type, parent }) => type === ResourceType.Fleet && parent === root?.urn);
  const foreign = resources.find(
    (each) => each !== root && each !== fleet && each.type !== PROVIDER_TYPE && (!fleet || each.parent !== fleet.urn),
  );
  if (foreign === undefined) return fleet && nameOf(fleet.urn);
  throw new TmplError(
    ExitCode.engine,
    `The stack ${stack} holds "${nameOf(foreign.urn)}" (${foreign.type}), which only its own program declares. ` +
      "Use the pulumi command for this stack.",
  );
}

function stateOf(deployment: Deployment | undefined): StackState {
  const resources = deployment?.resources ?? [];
  const interrupted = (deployment?.pending_operations ?? []).length > 0;
  const recorded = resources
    .filter(({ type }) => type === ResourceType.File || type === ResourceType.FileSet)
    .map(({ urn, id = "", outputs, delete: replaced, initErrors }) => ({
      urn,
      name: nameOf(urn),
      id,
      outputs: unseal(outputs as Outputs),
      unsettled: interrupted || replaced === true || (initErrors ?? []).length > 0,
    }));
  for (const { outputs } of recorded) requireKnownVersion(outputs);
  return { exists: deployment !== undefined, resources, recorded };
}

export function nameOf(urn: string): string {
  return urn.split("::").slice(3).join("::");
}

/** The URN of a resource, given its type after those of its parents. */
export function urnOf({ project }: Engine, stack: string, types: string[], name: string): string {
  return `urn:pulumi:${shortName(stack)}::${project.name}::${types.join("$")}::${name}`;
}

/** How hosts know a stack. */
export function ownerName({ project }: Engine, stack: string): string {
  return `${project.name}/${shortName(stack)}`;
}

/** Without the organisation, which Pulumi Cloud's names may have. */
export function shortName(stack: string): string {
  return stack.slice(stack.lastIndexOf("/") + 1);
}
