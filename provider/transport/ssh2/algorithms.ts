import type { Algorithms, ServerHostKeyAlgorithm } from "ssh2";
import { keyType } from "../known-hosts.js";
import type { SshSettings } from "../ssh-config.js";

const HOST_KEY_ALGORITHMS: ServerHostKeyAlgorithm[] = [
  "ssh-ed25519",
  "ecdsa-sha2-nistp256",
  "ecdsa-sha2-nistp384",
  "ecdsa-sha2-nistp521",
  "rsa-sha2-512",
  "rsa-sha2-256",
  "ssh-rsa",
];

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
