/** `; did you mean 'x'?` for the candidate nearest to a misspelt name, or nothing if none is near. */
export function suggest(name: string, candidates: Iterable<unknown>): string {
  let best: string | undefined;
  let limit = name.length < 3 ? 0 : name.length < 6 ? 1 : 2;
  for (const candidate of candidates) {
    if (typeof candidate !== "string" || candidate === name || Math.abs(candidate.length - name.length) > limit)
      continue;
    const edits = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (edits > limit) continue;
    best = candidate;
    limit = edits - 1;
  }
  return best === undefined ? "" : `; did you mean '${best}'?`;
}

/** Insertions, deletions, replacements and swaps of neighbours each count as one edit. */
export function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1));
      const isSwap = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      if (isSwap) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[from.length][to.length];
}
