// Makes ssh2 choose the algorithms that ssh would.

import type { Algorithms, Client, ServerHostKeyAlgorithm } from "ssh2";
import { keyType } from "../known-hosts.js";
import type { SshSettings } from "../ssh-config.js";

/** Those that ssh2 has, and that ssh allows by default. */
export const SIGNATURES: ServerHostKeyAlgorithm[] = [
  "ssh-ed25519",
  "ecdsa-sha2-nistp256",
  "ecdsa-sha2-nistp384",
  "ecdsa-sha2-nistp521",
  "rsa-sha2-512",
  "rsa-sha2-256",
];
const HOST_KEY_ALGORITHMS: ServerHostKeyAlgorithm[] = [...SIGNATURES, "ssh-rsa"];

/** What both ssh2 and the SSH configuration allow. A server shows one of its keys, so the known types go first. */
export function chooseAlgorithms(settings: SshSettings, trusted: Buffer[]): Algorithms {
  const types = new Set(trusted.map(keyType));
  const isKnown = (algorithm: string): number => Number(types.has(algorithm.replace(/^rsa-sha2.*/, "ssh-rsa")));
  const allowed = settings.get("hostkeyalgorithms")?.split(",");
  const serverHostKey = HOST_KEY_ALGORITHMS.filter((algorithm) => allowed?.includes(algorithm) ?? true);
  const only = (keyword: string): Record<"append" | "prepend" | "remove", never[]> => {
    const names = settings.get(keyword)?.replace(/[^\w,]/g, "\\$&");
    const others = names ? [new RegExp(`^(?!(${names.replaceAll(",", "|")})$)`)] : [];
    // ssh2 documents patterns here, but its types know only names.
    return { append: [], prepend: [], remove: others as never[] };
  };
  return {
    serverHostKey: serverHostKey.sort((a, b) => isKnown(b) - isKnown(a)),
    kex: only("kexalgorithms"),
    cipher: only("ciphers"),
    hmac: only("macs"),
  };
}

type ExtensionHandler = (protocol: unknown, extensions: { algs?: string[] }[]) => void;

/**
 * By default ssh signs with an RSA key by SHA-512, and ssh2 by SHA-256, which a server may announce and yet refuse. ssh2
 * has no setting for this, so it is not told of SHA-256 where there is a choice. Call this after `connect`.
 */
export function preferSha512(client: Client): void {
  const handlers = (client as { _protocol?: { _handlers?: { EXT_INFO?: ExtensionHandler } } })._protocol?._handlers;
  const original = handlers?.EXT_INFO;
  if (!handlers || !original) return;
  handlers.EXT_INFO = (protocol, extensions) => {
    for (const extension of extensions) {
      if (extension.algs?.includes("rsa-sha2-512"))
        extension.algs = extension.algs.filter((name) => name !== "rsa-sha2-256");
    }
    original(protocol, extensions);
  };
}
