// A stack's state keeps the key that it has. Left to itself, the engine would encrypt it anew with the key in this
// clone's stack file, or with a new one from whatever passphrase it is given.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ExitCode, remember, TmplError } from "../common/index.js";
import { runPulumi } from "./command.js";
import type { Engine } from "./engine.js";
import { complaintOf } from "./failure.js";
import { stackFileOf } from "./project-files.js";
import { copyStackFile, readStackFile } from "./stack-file.js";
import { readStateKey } from "./stack-state.js";
import { createStandIn } from "./stand-in.js";
import type { StackKey, StackState } from "./types.js";

const trials = new WeakMap<Engine, Map<string, Promise<void>>>();

/**
 * Fails unless this user can use the stack's key. Call it before asking, and before a host is touched. With a state
 * that has just been read, it need not read one.
 */
export async function unlockStack(engine: Engine, stack: string, state?: StackState): Promise<void> {
  await unlock(engine, stack, state ? state.key : await readStateKey(engine, stack));
}

/** Unlocks a stack that exists. Gives the file that the engine must take for the stack's own, if that will not do. */
export async function configFileFor(
  engine: Engine,
  stack: string,
  ofState: StackKey | undefined,
  use: "read" | "change",
): Promise<string | undefined> {
  const { file, ofFile } = await unlock(engine, stack, ofState);
  // Where the file names no key, the engine takes the state's, and writes it there.
  const willDo = ofFile ? isSame(ofFile, ofState ?? ofFile) : use === "change" || (ofState && isSame(ofState, {}));
  return willDo ? undefined : copyStackFile(file, await engine.newFolder(), { withKey: false });
}

async function unlock(engine: Engine, stack: string, ofState?: StackKey): Promise<{ file: string; ofFile?: StackKey }> {
  const { environment } = await engine.setUp();
  const file = stackFileOf(engine.project, stack);
  const { key: ofFile, holdsSecrets } = readStackFile(file);
  const key = ofState ?? ofFile ?? {};
  const agree = ofFile !== undefined && isSame(key, ofFile);
  // Nobody types a passphrase that we generated, and a trial takes a third of a second.
  const isOurs = agree && key.encryptionsalt !== undefined && environment.PULUMI_CONFIG_PASSPHRASE !== undefined;
  if (!isSame(key, {}) && !isOurs) {
    const tried = remember(trials, engine, () => new Map<string, Promise<void>>());
    await remember(tried, JSON.stringify(key), () => tryKey(engine, stack, key));
  }
  if (holdsSecrets && ofFile && !agree) {
    throw new TmplError(
      ExitCode.engine,
      `The secrets in ${file} are encrypted with another key than the state of the stack ${stack}. ` +
        "Get the file from whoever last updated the stack, or remove it and set its values again.",
    );
  }
  return { file, ofFile };
}

/** Has the engine encrypt a word with the key. Reading a state that holds no secret would prove nothing. */
async function tryKey(engine: Engine, stack: string, key: StackKey): Promise<void> {
  const { folder, environment } = await createStandIn(engine, "trial", "trial");
  writeFileSync(join(folder, "Pulumi.trial.yaml"), JSON.stringify(key));
  const place = { folder, environment: { ...(await engine.setUp()).environment, ...environment } };
  const { failed, stderr } = await runPulumi(place, ["config", "set", "--secret", "--stack=trial", "word", "word"]);
  if (!failed) return;
  const remedy = key.encryptionsalt
    ? "Set PULUMI_CONFIG_PASSPHRASE or PULUMI_CONFIG_PASSPHRASE_FILE to the stack's passphrase."
    : "Check your access to its key service.";
  const complaint = complaintOf(stderr, key.secretsprovider);
  throw new TmplError(ExitCode.engine, `The key of the stack ${stack} cannot be used: ${complaint}\n${remedy}`);
}

function isSame(one: StackKey, other: StackKey): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}
