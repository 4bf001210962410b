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
  const ranked = names.map((name) => ({ name, distance: difference(plain, name.toLowerCase()) }));
  return ranked.filter(({ distance }) => distance <= 3).sort((a, b) => a.distance - b.distance)[0]?.name;
}

/** Counts the letters outside the longest sequence that both words share. */
function difference(left: string, right: string): number {
  let shared: number[] = new Array(right.length + 1).fill(0);
  for (const letter of left) {
    const next = [0];
    for (let at = 0; at < right.length; at++) {
      next.push(letter === right[at] ? shared[at] + 1 : Math.max(next[at], shared[at + 1]));
    }
    shared = next;
  }
  return left.length + right.length - 2 * shared[right.length];
}
