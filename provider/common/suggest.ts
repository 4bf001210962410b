import { editDistance } from "../python/values/suggest.js";

/** The known word that `word` is most likely a misspelling of, if any is close enough. */
export function suggest(word: string, known: Iterable<string>): string | undefined {
  const typed = simplify(word);
  let best: string | undefined;
  let bestDistance = typed.length > 6 ? 3 : 2;
  for (const candidate of known) {
    const distance = countEdits(typed, simplify(candidate));
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** ` Did you mean "x"?`, to end a message with, or nothing. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const suggestion = suggest(word, known);
  return suggestion === undefined ? "" : ` Did you mean "${suggestion}"?`;
}

function simplify(word: string): string {
  return word.toLowerCase().replace(/[-_\s]/g, "");
}

/** Most words are plainly far apart, and every key of a YAML file is tried against all of ours. */
function countEdits(from: string, to: string): number {
  const isFar = Math.abs(from.length - to.length) > 2 || [...from].filter((letter) => !to.includes(letter)).length > 2;
  return isFar ? Number.POSITIVE_INFINITY : editDistance(from, to);
}
