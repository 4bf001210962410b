// Path expressions: names with wildcards, ranges such as `[1-3]` and lists such as `[a,b]`.

import { readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { didYouMean, ExitCode, remember, resolveLocal, TmplError } from "../common/index.js";
import { isFile, statusOf } from "./status.js";
import { fixedPrefixOf, matchWildcard } from "./wildcards.js";

/** The most paths that the ranges and lists of one expression may stand for. */
const pathLimit = 10_000;
/** No system takes a longer path. */
const lengthLimit = 4096;

/** A file that a path expression names. */
export interface Match {
  /** The expression with its wildcards, ranges and lists filled in. */
  name: string;
  path: string;
}

const rangeOrList = /\[(\d+)-(\d+)\]|\[([^[\],]*,[^[\]]*)\]/;

/** Whether the path has a wildcard, a range or a list. */
export function isExpression(path: string): boolean {
  return path.includes("*") || rangeOrList.test(path);
}

/** The leading folders of an expression that are the same for all its matches, with their final slash. */
export function fixedFolderOf(expression: string): string {
  const starts = [expression.indexOf("*"), expression.search(rangeOrList), expression.length];
  return expression.slice(0, expression.lastIndexOf("/", Math.min(...starts.filter((index) => index >= 0))) + 1);
}

interface Search {
  matches: Match[];
  misses: string[];
  hidden(): Match[];
}

/** Finds the files that path expressions name. It looks once for each, however many hosts ask. */
export class PathFinder {
  readonly #searches = new Map<string, Search>();

  /**
   * Lists and ranges keep their order, and each wildcard's matches are sorted. A wildcard may match nothing. Any other
   * missing file is an error, as is all that is unreadable.
   */
  find(expression: string, folder: string): Match[] {
    return this.#search(expression, folder).matches;
  }

  /** A message for each wildcard that matches nothing. With a list or a range, an expression has several. */
  misses(expression: string, folder: string): string[] {
    return this.#search(expression, folder).misses;
  }

  /** The files that its wildcards would match too, were they not hidden or in a hidden folder. */
  passedOver(expression: string, folder: string): Match[] {
    return this.#search(expression, folder).hidden();
  }

  /** Whether any file of the expression is there. It fails as `find` does on what is unreadable. */
  finds(expression: string, folder: string): boolean {
    return expandBrackets(expression).some((pattern) =>
      pattern.includes("*")
        ? this.find(pattern, folder).length > 0
        : isFile(resolveLocal(folder, pattern), ExitCode.mapping),
    );
  }

  #search(expression: string, folder: string): Search {
    return remember(this.#searches, `${folder}\0${expression}`, () => search(expression, folder));
  }
}

function search(expression: string, folder: string): Search {
  const isWild = (pattern: string): boolean => pattern.includes("*");
  const isMissing = (name: string): boolean => !isWild(name) && !isFile(resolveLocal(folder, name), ExitCode.mapping);
  // tmpl skips the empty item of `f[a,].txt`, so the file that it names need not exist.
  const required = new Set(expandBrackets(expression, true));
  const missing = [...required].filter(isMissing);
  if (missing.length > 0) {
    const others = missing.length > 1 ? ` ${missing.length - 1} more of "${expression}" cannot be used either.` : "";
    throw new TmplError(ExitCode.mapping, explainMissing(resolveLocal(folder, missing[0])) + others);
  }
  const patterns = expandBrackets(expression).filter((pattern) => required.has(pattern) || !isMissing(pattern));
  const found = patterns.map((pattern) =>
    isWild(pattern) ? matchWildcard(pattern, folder) : { names: [pattern], hidden: () => [] },
  );
  const toMatches = (names: string[]): Match[] =>
    [...new Set(names)].map((name) => ({ name, path: resolveLocal(folder, name) }));
  const empty = patterns.filter((pattern, index) => found[index].names.length === 0 && required.has(pattern));
  return {
    matches: toMatches(found.flatMap(({ names }) => names)),
    misses: empty.map((pattern) => explainEmpty(pattern, folder)),
    hidden: () => toMatches(found.flatMap(({ hidden }) => hidden())),
  };
}

function expandBrackets(expression: string, skipsEmpty = false): string[] {
  let results = [""];
  let rest = expression;
  for (let match = rangeOrList.exec(rest); match; match = rangeOrList.exec(rest)) {
    const [whole, first, last, list] = match;
    const written = list?.split(",").map((item) => item.trim());
    const items = skipsEmpty && written?.some(Boolean) ? written.filter(Boolean) : written;
    const count = items?.length ?? Number(BigInt(last) - BigInt(first)) + 1;
    if (count < 1)
      throw new TmplError(ExitCode.mapping, `the range ${whole} runs backwards. Write [${last}-${first}].`);
    if (count * results.length > pathLimit) {
      throw new TmplError(ExitCode.mapping, `"${expression}" stands for more than ${pathLimit} paths. Use a wildcard.`);
    }
    const width = first?.startsWith("0") ? first.length : 0;
    const choices =
      items ?? Array.from({ length: count }, (_, n) => `${BigInt(first) + BigInt(n)}`.padStart(width, "0"));
    const before = rest.slice(0, match.index);
    results = results.flatMap((result) => choices.map((choice) => result + before + choice));
    rest = rest.slice(match.index + whole.length);
    results.forEach(checkLength);
  }
  return results.map((result) => checkLength(result + rest));
}

function checkLength(path: string): string {
  if (path.length <= lengthLimit) return path;
  throw new TmplError(
    ExitCode.mapping,
    `"${path.slice(0, 40)}…" is longer than the limit of ${lengthLimit} characters.`,
  );
}

function explainEmpty(pattern: string, folder: string): string {
  const absent = firstAbsent(resolveLocal(folder, fixedPrefixOf(pattern)));
  const cause = absent === undefined ? "" : ` There is no folder ${absent}.${suggestNeighbour(absent)}`;
  return `"${pattern}" matches no file in ${folder}.${cause}`;
}

/** The outermost part of a path that is not there. */
function firstAbsent(path: string): string | undefined {
  return statusOf(path, ExitCode.mapping) ? undefined : (firstAbsent(dirname(path)) ?? path);
}

function explainMissing(path: string): string {
  const status = statusOf(path, ExitCode.mapping);
  if (!status) return `${path} does not exist.${suggestNeighbour(firstAbsent(path) ?? path)}`;
  if (!status.isDirectory()) return `${path} is not a regular file.`;
  return `${path} is a folder. For the files in it, end the path with /**.`;
}

function suggestNeighbour(path: string): string {
  const neighbours = neighboursOf(path);
  const name = basename(path);
  if (neighbours.some((other) => other.normalize() === name.normalize())) {
    return " A file there looks the same, but its accents are composed differently (NFC and NFD). Rename it.";
  }
  return didYouMean(name, neighbours);
}

/** The names in the folder of a path, for a suggestion. */
export function neighboursOf(path: string): string[] {
  try {
    return readdirSync(dirname(path));
  } catch {
    return [];
  }
}
