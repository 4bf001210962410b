import { ExitCode, TmplError } from "../common/index.js";
import type { Outputs } from "../resources/index.js";
import { isManaged, ResourceType, requireKnownVersion, unseal } from "../resources/index.js";
import { type Checkpoint, mayHoldSecrets } from "./checkpoint.js";
import type { Engine } from "./engine.js";
import { nameOf, PROVIDER_TYPE, STACK_TYPE } from "./names.js";
import { readCheckpoint } from "./shortcuts/file-backend.js";
import { decryptState } from "./shortcuts/passphrase.js";
import { fetchCheckpoint } from "./shortcuts/s3-backend.js";
import type { Deployment, StackKey, StackState } from "./types.js";

/** Those with a stack whose secrets only the engine could open. Their other stacks will be alike. */
const secretive = new WeakSet<Engine>();

/** To show secrets the engine derives a key, even if there are none, so it is asked to only as the last resort. */
export async function readStackState(engine: Engine, stack: string): Promise<StackState> {
  const stored = secretive.has(engine) ? await readDirectly(engine, stack) : await readStored(engine, stack);
  if (stored?.holdsSecrets === false) return stateOf(stored.deployment);
  const opened = await decryptState(engine.project, stored?.deployment);
  if (opened) return stateOf(opened);
  secretive.add(engine);
  return stateOf((await exportStack(engine, stack))?.deployment);
}

/** `readStackState`, or `undefined` where that would take more than reading a local file. */
export async function peekStackState({ project }: Engine, stack: string): Promise<StackState | undefined> {
  const stored = await readCheckpoint(project, stack);
  return stored?.holdsSecrets === false ? stateOf(stored.deployment) : undefined;
}

/** With its secrets in plain text. */
export async function exportStack(engine: Engine, stack: string): Promise<{ deployment: Deployment } | undefined> {
  const text = await engine.run(stack, ["stack", "export", "--show-secrets"]);
  return text === undefined ? undefined : JSON.parse(text);
}

/** The key that a stack's state is encrypted with. This decrypts nothing. */
export async function readStateKey(engine: Engine, stack: string): Promise<StackKey | undefined> {
  return keyOfState((await readStored(engine, stack)).deployment);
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

async function readStored(engine: Engine, stack: string): Promise<Checkpoint> {
  const stored = await readDirectly(engine, stack);
  if (stored) return stored;
  const text = (await engine.run(stack, ["stack", "export"])) ?? "{}";
  return { deployment: JSON.parse(text).deployment, holdsSecrets: mayHoldSecrets(text) };
}

async function readDirectly({ project }: Engine, stack: string): Promise<Checkpoint | undefined> {
  return (await readCheckpoint(project, stack)) ?? fetchCheckpoint(project, stack);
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
