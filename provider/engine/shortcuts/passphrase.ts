// Opens the secrets of a state with its passphrase, as `stack export --show-secrets` would.
import { createDecipheriv, pbkdf2 } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { remember } from "../../common/index.js";
import { sha256Of } from "../../plan/index.js";
import { SIGNATURE_KEY } from "../../resources/index.js";
import { mayHoldSecrets } from "../checkpoint.js";
import { wholeEnvironment } from "../environment.js";
import { refusePlantedProject } from "../planted.js";
import { generatedPassphraseIn } from "../project.js";
import type { Deployment, Project } from "../types.js";
import { checkpointPath } from "./file-backend.js";
import { shortcutsAllowed } from "./switch.js";

const KEY_BYTES = 32;
const TAG_BYTES = 16;

/** By salt and passphrase. */
const keys = new Map<string, Promise<Buffer>>();

/** Gives nothing for another kind of key, a wrong passphrase, or a form that we do not know. */
export async function decryptState(project: Project, deployment?: Deployment): Promise<Deployment | undefined> {
  if (!shortcutsAllowed() || deployment?.secrets_providers?.type !== "passphrase") return undefined;
  try {
    const key = await keyFor(project, deployment.secrets_providers.state?.salt ?? "");
    return JSON.parse(JSON.stringify(deployment), (_name, value) => {
      if (value?.[SIGNATURE_KEY] === undefined || value.ciphertext === undefined) return value;
      const plaintext = decrypt(value.ciphertext, key);
      if (plaintext.includes(SIGNATURE_KEY)) throw new Error("The engine rewrites a secret that is inside another.");
      return { [SIGNATURE_KEY]: value[SIGNATURE_KEY], plaintext };
    });
  } catch {
    return undefined;
  }
}

/** A key takes a fifth of a second, which another core can spend while we render. */
export function deriveKeyEarly(project: Project, stack: string): void {
  const path = keys.size < availableParallelism() ? checkpointPath(project, stack) : undefined;
  try {
    const bytes = path === undefined ? undefined : readFileSync(path);
    const salt = bytes && mayHoldSecrets(bytes) && /"salt": ?"([^"]+)"/.exec(bytes.toString("latin1"))?.[1];
    if (salt) keyFor(project, salt).catch(() => {});
  } catch {
    // Whoever reads the state reports what is wrong with it.
  }
}

function keyFor({ folder, selfContained }: Project, state: string): Promise<Buffer> {
  const generated = generatedPassphraseIn(folder);
  const isGenerated = selfContained && existsSync(generated);
  if (isGenerated) refusePlantedProject(folder);
  const passphrase = isGenerated ? readFileSync(generated, "utf8").trim() : givenPassphrase(folder);
  const salt = Buffer.from(partsOf(state)[0], "base64");
  const name = `${state} ${passphrase}`;
  const derive = (): Promise<Buffer> => promisify(pbkdf2)(passphrase, salt, 1_000_000, KEY_BYTES, "sha256");
  // Beside a passphrase that is itself in a file, a key gives nothing more away.
  return remember(keys, name, () => (isGenerated ? kept(join(folder, "keys", sha256Of(name)), derive) : derive()));
}

async function kept(path: string, derive: () => Promise<Buffer>): Promise<Buffer> {
  const stored = existsSync(path) ? readFileSync(path) : undefined;
  if (stored?.length === KEY_BYTES) return stored;
  const key = await derive();
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(path, key, { mode: 0o600 });
  return key;
}

function givenPassphrase(folder: string): string {
  const environment = wholeEnvironment(folder);
  return (
    environment.PULUMI_CONFIG_PASSPHRASE ?? readFileSync(environment.PULUMI_CONFIG_PASSPHRASE_FILE ?? "", "utf8").trim()
  );
}

/** Throws if the key is another. */
function decrypt(ciphertext: string, key: Buffer): string {
  const [nonce, sealed] = partsOf(ciphertext).map((part) => Buffer.from(part, "base64"));
  const decipher = createDecipheriv("aes-256-gcm", key, nonce).setAuthTag(sealed.subarray(-TAG_BYTES));
  return Buffer.concat([decipher.update(sealed.subarray(0, -TAG_BYTES)), decipher.final()]).toString();
}

function partsOf(text: string): string[] {
  const [version, ...parts] = text.split(":");
  if (version !== "v1") throw new Error("Only the engine knows this version.");
  return parts;
}
