import { createPrivateKey } from "node:crypto";
import { type ParsedKey, utils } from "ssh2";
import { pack, uint32, unpack } from "./wire.js";

const MAGIC = "openssh-key-v1\0";

/** Decrypting is slow by design, and a fleet shares its keys. */
const parsed = new Map<string, ParsedKey | undefined>();

/** Undefined if the text is no private key that ssh2 can use, or if the passphrase does not open it. */
export function parsePrivateKey(text: string, passphrase: string | undefined): ParsedKey | undefined {
  const id = JSON.stringify([text, passphrase]);
  if (!parsed.has(id)) parsed.set(id, parse(text, passphrase));
  return parsed.get(id);
}

/** The public half, which OpenSSH's format holds in the clear. */
export function embeddedPublicKey(text: string): Buffer | undefined {
  const body = openSshBody(text);
  return body && unpack(body.subarray(pack(...unpack(body, 3)).length + 4), 1)[0];
}

export function isEncrypted(text: string): boolean {
  const body = openSshBody(text);
  return body ? String(unpack(body, 1)[0]) !== "none" : /ENCRYPTED|Encryption: aes/.test(text);
}

function openSshBody(text: string): Buffer | undefined {
  const encoded = /-----BEGIN OPENSSH PRIVATE KEY-----([^-]+)/.exec(text)?.[1];
  return encoded === undefined ? undefined : Buffer.from(encoded, "base64").subarray(MAGIC.length);
}

function parse(text: string, passphrase: string | undefined): ParsedKey | undefined {
  try {
    const pkcs8 = /-----BEGIN (ENCRYPTED )?PRIVATE KEY-----/.test(text);
    const key = pkcs8 ? utils.parseKey(convertPkcs8(text, passphrase)) : utils.parseKey(text, passphrase);
    return key instanceof Error || !key.isPrivateKey() ? undefined : key;
  } catch {
    return undefined;
  }
}

/** ssh2 does not read PKCS#8, which is what OpenSSL and most cloud tools write. */
function convertPkcs8(text: string, passphrase = ""): string | Buffer {
  const key = createPrivateKey({ key: text, passphrase });
  if (key.asymmetricKeyType !== "ed25519") {
    return key.export({ format: "pem", type: key.asymmetricKeyType === "ec" ? "sec1" : "pkcs1" });
  }
  const { x = "", d = "" } = key.export({ format: "jwk" });
  const [point, seed] = [Buffer.from(x, "base64url"), Buffer.from(d, "base64url")];
  const secret = Buffer.concat([uint32(0), uint32(0), pack("ssh-ed25519", point, Buffer.concat([seed, point]), "")]);
  const padding = Buffer.from([1, 2, 3, 4, 5, 6, 7].slice(0, -secret.length & 7));
  const keys = pack(pack("ssh-ed25519", point), Buffer.concat([secret, padding]));
  const body = Buffer.concat([Buffer.from(MAGIC), pack("none", "none", ""), uint32(1), keys]);
  return `-----BEGIN OPENSSH PRIVATE KEY-----\n${body.toString("base64")}\n-----END OPENSSH PRIVATE KEY-----`;
}
