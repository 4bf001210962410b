// Ansible Vault's formats 1.1 and 1.2, which differ only in that the second has a label in its first line.

import { createDecipheriv, createHmac, pbkdf2Sync, timingSafeEqual } from "node:crypto";

export const VAULT_HEADER = "$ANSIBLE_VAULT;";
const ROUNDS = 10_000;

/** The parts of an encrypted text. */
export interface Envelope {
  /** The vault id, which only hints at the password. */
  label?: string;
  salt: Buffer;
  signature: Buffer;
  ciphertext: Buffer;
}

export function isVault(text: string): boolean {
  return text.startsWith(VAULT_HEADER);
}

/** Nothing, if the text is damaged or has another cipher. */
export function parseEnvelope(text: string): Envelope | undefined {
  const [first, ...lines] = text.split(/\r\n?|\n/);
  const [, , cipher, label] = first.split(";").map((part) => part.trim());
  const parts = fromHex(lines.join("").trim())?.toString("latin1").split("\n").map(fromHex) ?? [];
  const [salt, signature, ciphertext] = parts;
  if (!isVault(text) || cipher !== "AES256" || parts.length !== 3) return undefined;
  return salt && signature?.length === 32 && ciphertext ? { label, salt, signature, ciphertext } : undefined;
}

/** Nothing, if the password is not the one. */
export function decrypt({ salt, signature, ciphertext }: Envelope, password: Buffer): Buffer | undefined {
  const keys = pbkdf2Sync(password, salt, ROUNDS, 80, "sha256");
  const expected = createHmac("sha256", keys.subarray(32, 64)).update(ciphertext).digest();
  if (!timingSafeEqual(expected, signature)) return undefined;
  const padded = createDecipheriv("aes-256-ctr", keys.subarray(0, 32), keys.subarray(64)).update(ciphertext);
  // The mode needs no padding, but the format has it: each of its bytes holds its length.
  return padded.subarray(0, padded.length - padded[padded.length - 1]);
}

/** Node stops in silence at what is not a digit. */
function fromHex(text: string): Buffer | undefined {
  const bytes = Buffer.from(text, "hex");
  return bytes.length > 0 && bytes.length * 2 === text.length ? bytes : undefined;
}
