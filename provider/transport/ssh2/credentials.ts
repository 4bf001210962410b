import { existsSync } from "node:fs";
import type { AnyAuthMethod } from "ssh2";
import { expandHome } from "../../common/index.js";
import { Failure } from "../failure.js";
import { agentPath, type Hop } from "../hop.js";
import { keyType, publicKeysIn, readOrEmpty } from "../known-hosts.js";
import { listAgentKeys, OneKeyAgent } from "./agent.js";
import { embeddedPublicKey, isEncrypted, parsePrivateKey } from "./private-key.js";

export interface Credential {
  /** What to call it in an error. */
  label: string;
  /** The server's name for the method. */
  method: "publickey" | "password";
  /** Undefined if it turns out to be of no use. */
  load(): AnyAuthMethod | undefined;
}

export interface Credentials {
  /** In the order to try them. */
  list: Credential[];
  /** What could not be tried, and why. */
  notes: string[];
  /** Some key is of a kind that only the system's ssh can use. */
  needsSystem: boolean;
}

interface KeySource {
  label: string;
  text: string;
  path?: string;
}

const PLAIN_KEY = /^(ssh-(rsa|ed25519)|ecdsa-sha2-nistp\d+)$/;

/** sshd allows six tries, so what was named for this host goes before what merely lies around. */
export async function gatherCredentials(hop: Hop): Promise<Credentials> {
  const { target, settings } = hop;
  const username = settings.user;
  const agent = agentPath(hop);
  const agentKeys = agent === undefined ? [] : await listAgentKeys(agent);
  const credentials: Credentials = { list: [], notes: [], needsSystem: false };
  const { list, notes } = credentials;
  const offered = new Set<string>();
  if (agentKeys === undefined) notes.push(`The agent at ${agent} does not answer.`);

  const isNew = (key: Buffer): boolean => {
    if (!PLAIN_KEY.test(keyType(key))) credentials.needsSystem = true;
    return offered.size < offered.add(key.toString("base64")).size;
  };
  const addAgentKey = (label: string, key: Buffer): void => {
    if (agent === undefined || !isNew(key)) return;
    list.push({
      label,
      method: "publickey",
      load: () => ({ type: "agent", username, agent: new OneKeyAgent(agent, key) }),
    });
  };
  const addKey = (source: KeySource, required: boolean): void => {
    const { label, text, path } = source;
    if (text === "" && !required) return;
    if (path && existsSync(`${path}-cert.pub`)) credentials.needsSystem = true;
    const publicKey = publicHalf(source);
    if (publicKey && agentKeys?.some((key) => key.equals(publicKey))) addAgentKey(label, publicKey);
    // A key that the agent has just taken is not new either.
    if (publicKey && !isNew(publicKey)) return;
    const load = (): AnyAuthMethod | undefined => {
      const key = parsePrivateKey(text, target.privateKeyPassword);
      if (key) return { type: "publickey", username, key };
      notes.push(`${whyUnusable(source, target.privateKeyPassword)}.`);
      return undefined;
    };
    if (required && !credentials.needsSystem && !load()) throw new Failure("other", notes[notes.length - 1]);
    list.push({ label, method: "publickey", load });
  };

  if (target.privateKey) addKey({ label: "privateKey", text: target.privateKey }, true);
  if (target.identityFile) addKey(keyFile(expandHome(target.identityFile)), true);
  const useKeys = settings.flag("pubkeyauthentication") !== false;
  const { paths, defaults } = settings.identityFiles();
  if (paths.some((path) => path.includes("%"))) credentials.needsSystem = true;
  if (useKeys && !defaults) for (const path of paths) addKey(keyFile(path), false);
  const { password } = target;
  if (password)
    list.push({ label: "the password", method: "password", load: () => ({ type: "password", username, password }) });
  if (useKeys && !settings.flag("identitiesonly"))
    for (const key of agentKeys ?? []) addAgentKey("the agent's keys", key);
  if (useKeys && defaults) for (const path of paths) addKey(keyFile(path), false);
  return credentials;
}

function keyFile(path: string): KeySource {
  return { label: path, path, text: readOrEmpty(path) || readOrEmpty(`${path}.pub`) };
}

/** A key file may be a public key, which picks one of the agent's. */
function publicHalf({ text, path }: KeySource): Buffer | undefined {
  if (!/PRIVATE KEY|PuTTY/.test(text)) return publicKeysIn(text)[0];
  return embeddedPublicKey(text) ?? (path ? publicKeysIn(readOrEmpty(`${path}.pub`))[0] : undefined);
}

function whyUnusable({ label, text, path }: KeySource, passphrase: string | undefined): string {
  if (text === "") return `${label} cannot be read. Check identityFile`;
  if (isEncrypted(text)) {
    if (passphrase) return `privateKeyPassword does not open ${label}. Correct it, or ssh-add the key`;
    return `${label} is encrypted. Set privateKeyPassword, or ssh-add the key`;
  }
  if (path) return `${label} holds no private key, nor the public half of one in the agent`;
  return "privateKey is not the text of a private key. For a path, use identityFile";
}
