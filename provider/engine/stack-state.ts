import { ExitCode, TmplError } from "../common/index.js";
import type { Outputs } from "../resources/index.js";
import { isManaged, ResourceType, requireKnownVersion, unseal } from "../resources/index.js";
import type { Engine } from "./engine.js";
import { nameOf, PROVIDER_TYPE, STACK_TYPE } from "./names.js";
import { readCheckpoint } from "./shortcuts/file-backend.js";
import { readDecrypted } from "./shortcuts/passphrase.js";
import type { Deployment, StackKey, StackState } from "./types.js";

/** Reads a stack. A file backend's checkpoint needs no engine, unless a key service holds its key. */
export async function readStackState(engine: Engine, stack: string): Promise<StackState> {
  const plain = await peekStackState(engine, stack);
  return plain ?? stateOf((await readDecrypted(engine.project, stack)) ?? (await exportLeanly(engine, stack)));
}

/** Those with a stack that holds secrets. Their others will too. */
const secretive = new WeakSet<Engine>();

/** To show secrets the engine derives a key, which takes longer than all the rest, even if there are none. */
async function exportLeanly(engine: Engine, stack: string): Promise<Deployment | undefined> {
  if (!secretive.has(engine) && !(await readCheckpoint(engine.project, stack, { encrypted: true }))) {
    const text = await engine.run(stack, ["stack", "export"]);
    if (!text?.includes('"ciphertext"')) return text === undefined ? undefined : JSON.parse(text).deployment;
    secretive.add(engine);
  }
  return (await exportStack(engine, stack))?.deployment;
}

/** `readStackState`, or `undefined` where that would start the engine or derive a key. */
export async function peekStackState({ project }: Engine, stack: string): Promise<StackState | undefined> {
  const checkpoint = await readCheckpoint(project, stack);
  return checkpoint && stateOf(checkpoint.deployment);
}

export async function exportStack(engine: Engine, stack: string): Promise<{ deployment: Deployment } | undefined> {
  const text = await engine.run(stack, ["stack", "export", "--show-secrets"]);
  return text === undefined ? undefined : JSON.parse(text);
}

/** The key that a stack's state is encrypted with. This decrypts nothing. */
export async function readStateKey(engine: Engine, stack: string): Promise<StackKey | undefined> {
  const stored =
    (await readCheckpoint(engine.project, stack, { encrypted: true })) ??
    JSON.parse((await engine.run(stack, ["stack", "export"])) ?? "{}");
  return keyOfState(stored.deployment);
}

/** Makes sure that our program would delete nothing of another's. */
export function requireOnlyFleet({ resources }: StackState, stack: string): void {
  const root = resources.find(({ type }) => type === STACK_TYPE);
  const fleet = resources.find(({ type, parent }) => type === ResourceType.Fleet && parent === root?.urn);
  const foreign = resources.find(
    (each) => each !== root && each !== fleet && each.type !== PROVIDER_TYPE && (!fleet || each.parent !== fleet.urn),
  );
  if (foreign === undefined) return;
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
    .filter(({ type }) => isManaged(type))
    .map(({ urn, id = "", outputs, delete: replaced, initErrors }) => ({
      urn,
      name: nameOf(urn),
      id,
      outputs: unseal(outputs as Outputs),
      replaced: replaced === true,
      unsettled: interrupted || replaced === true || (initErrors ?? []).length > 0,
    }));
  for (const { outputs } of recorded) requireKnownVersion(outputs);
  return { exists: deployment !== undefined, resources, recorded, key: keyOfState(deployment) };
}

function keyOfState(deployment: Deployment | undefined): StackKey | undefined {
  const { type, state } = deployment?.secrets_providers ?? {};
  if (type === "passphrase") return { encryptionsalt: state?.salt };
  if (type === "cloud") return { secretsprovider: state?.url, encryptedkey: state?.encryptedkey };
  return type === undefined ? undefined : {};
}
