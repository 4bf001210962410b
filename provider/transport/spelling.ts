import { suggest } from "../common/index.js";

/** What other SSH tools call our fields. */
const SYNONYMS = new Map([
  ["hostname", "host"],
  ["address", "host"],
  ["username", "user"],
  ["passphrase", "privateKeyPassword"],
  ["privatekeypath", "identityFile"],
  ["privatekeyfile", "identityFile"],
  ["agent", "agentSocketPath"],
  ["timeout", "perDialTimeout"],
  ["bastion", "proxy"],
  ["proxyjump", "proxy"],
  ["become", "sudo"],
]);

/** The field that an unknown one most likely stands for. */
export function closestName(unknown: string, names: readonly string[]): string | undefined {
  const plain = unknown.toLowerCase().replace(/[_-]/g, "");
  const synonym = SYNONYMS.get(plain);
  if (synonym !== undefined && names.includes(synonym)) return synonym;
  return suggest(unknown, names);
}
