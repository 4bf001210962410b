import { createHash, createHmac, randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { Failure } from "./failure.js";
import type { Hop } from "./hop.js";
import { quote } from "./quote.js";
import { pack, unpack } from "./ssh2/wire.js";

/** What we know of a host's keys, each in SSH's wire format. */
export interface KnownKeys {
  trusted: Buffer[];
  revoked: Buffer[];
  /** Where the first key on record for this very name and port stands. Any other key is then a change. */
  recordedIn?: string;
  /** A certificate authority vouches for the host. */
  authority: boolean;
}

const ENTRY = /^[ \t]*(?:(@\S+)[ \t]+)?([^#\s]\S*)[ \t]+(\S+)[ \t]+(AAAA\S+)/gm;

/** How many fields each type of key has, its name included. */
const KEY_FIELDS = new Map([
  ["ssh-ed25519", 2],
  ["ssh-rsa", 3],
  ["ssh-dss", 5],
  ["ecdsa-sha2-nistp256", 3],
  ["ecdsa-sha2-nistp384", 3],
  ["ecdsa-sha2-nistp521", 3],
  ["sk-ssh-ed25519@openssh.com", 3],
  ["sk-ecdsa-sha2-nistp256@openssh.com", 4],
]);

export function knownKeys(hop: Hop): KnownKeys {
  const { target, settings } = hop;
  if (target.hostKey !== undefined) {
    return { trusted: publicKeysIn(target.hostKey), revoked: [], recordedIn: "hostKey", authority: false };
  }
  const files = [...settings.paths("userknownhostsfile"), ...settings.paths("globalknownhostsfile")];
  const known = lookUp(recordedName(hop), files);
  if (known.recordedIn !== undefined || !recordedName(hop).startsWith("[")) return known;
  // Like ssh, accept on any port a key that is on record for the bare name.
  const bare = lookUp(settings.hostname, files);
  return {
    trusted: bare.trusted,
    revoked: [...known.revoked, ...bare.revoked],
    authority: known.authority || bare.authority,
  };
}

/** Adds a key to the user's known_hosts. */
export function recordKey(hop: Hop, key: Buffer): void {
  const [file] = hop.settings.paths("userknownhostsfile");
  if (file === undefined || knownKeys(hop).trusted.some((known) => known.equals(key))) return;
  const name = hop.settings.flag("hashknownhosts") ? hashName(recordedName(hop), randomBytes(20)) : recordedName(hop);
  const separator = /[^\n]$/.test(readOrEmpty(file)) ? "\n" : "";
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  appendFileSync(file, `${separator}${name} ${keyType(key)} ${key.toString("base64")}\n`, { mode: 0o600 });
}

/** Why a host's key was refused, and what to do. `shown` is the key's type and fingerprint. */
export function distrust(hop: Hop, shown: string, verdict: "unknown" | "changed" | "revoked", file?: string): Failure {
  const name = recordedName(hop);
  const check = "Compare it with the host's own (ssh-keygen -lf on its /etc/ssh/ssh_host_*_key.pub)";
  const forget = `run: ssh-keygen -R ${quote(name)}${file ? ` -f ${quote(file)}` : ""}`;
  const messages = {
    unknown: `the host key of ${name} is unknown: ${shown}. ${check}, then log in once with ssh, or set hostKey, or hostKeyPolicy: accept-new.`,
    changed: `the host key of ${name} has changed: it is now ${shown}. Someone may be in between. ${check}; if it is right, ${hop.target.hostKey ? "correct hostKey" : forget}`,
    revoked: `the host key of ${name} is revoked: ${shown}. Give the host a new key.`,
  };
  return new Failure("other", messages[verdict]);
}

/** The keys in lines of a .pub file, of known_hosts or of ssh-keyscan. */
export function publicKeysIn(text: string): Buffer[] {
  return [...text.matchAll(/(?<=^|\s)AAAA[\w+/=]+/g)].map(([encoded]) => Buffer.from(encoded, "base64"));
}

export function keyType(key: Buffer): string {
  return key.length < 4 ? "" : key.toString("latin1", 4, 4 + key.readUInt32BE(0));
}

export function describeKey(key: Buffer): string {
  return `${keyType(key)} SHA256:${createHash("sha256").update(key).digest("base64").replace(/=+$/, "")}`;
}

export function readOrEmpty(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

function recordedName({ settings }: Hop): string {
  const { hostname, port } = settings;
  return settings.get("hostkeyalias") ?? (port === 22 ? hostname : `[${hostname}]:${port}`);
}

function lookUp(name: string, files: string[]): KnownKeys {
  const known: KnownKeys = { trusted: [], revoked: [], authority: false };
  for (const file of files) {
    for (const [, marker, names, type, encoded] of readOrEmpty(file).matchAll(ENTRY)) {
      if (!namesMatch(names, name.toLowerCase()) || !isKeyOfType(encoded, type)) continue;
      if (marker === "@cert-authority") known.authority = true;
      if (marker === "@revoked") known.revoked.push(Buffer.from(encoded, "base64"));
      if (marker !== undefined) continue;
      known.trusted.push(Buffer.from(encoded, "base64"));
      known.recordedIn ??= file;
    }
  }
  return known;
}

/** ssh passes over a line whose key is damaged or of another type. It takes RSA's signatures for names of the type. */
function isKeyOfType(encoded: string, type: string): boolean {
  const key = Buffer.from(encoded, "base64");
  const fields = unpack(key);
  return (
    keyType(key) === type.replace(/^rsa-sha2-(256|512)$/, "ssh-rsa") &&
    fields.length === KEY_FIELDS.get(keyType(key)) &&
    pack(...fields).toString("base64") === encoded
  );
}

function namesMatch(names: string, name: string): boolean {
  if (names.startsWith("|1|")) return names === hashName(name, Buffer.from(names.split("|")[2], "base64"));
  const matching = names
    .toLowerCase()
    .split(",")
    .filter((pattern) => wildcardMatches(pattern.replace(/^!/, ""), name));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith("!"));
}

function wildcardMatches(pattern: string, name: string): boolean {
  if (!/[*?]/.test(pattern)) return pattern === name;
  const source = pattern
    .replace(/[^\w*?]/g, "\\$&")
    .replace(/\*+/g, ".*")
    .replaceAll("?", ".");
  return new RegExp(`^${source}$`).test(name);
}

function hashName(name: string, salt: Buffer): string {
  return `|1|${salt.toString("base64")}|${createHmac("sha1", salt).update(name).digest("base64")}`;
}
