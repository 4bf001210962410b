import { readdirSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { ExitCode, isFile, resolveLocal, suggest, TmplError } from "../common/index.js";
import { describeSystemError } from "./text.js";

/** The most paths that the ranges and lists of one expression may stand for. */
const pathLimit = 10_000;

/** A file that a path expression names. */
export interface Match {
  /** The expression with its wildcards, ranges and lists filled in. */
  name: string;
  path: string;
}

const rangeOrList = /\[(\d+)-(\d+)\]|\[([^[\]]*,[^[\]]*)\]/;

/** Whether the path has a wildcard, a range or a list. */
export function isExpression(path: string): boolean {
  return path.includes("*") || rangeOrList.test(path);
}

/** The leading folders of an expression that are the same for all its matches, with their final slash. */
export function fixedFolderOf(expression: string): string {
  const starts = [expression.indexOf("*"), expression.search(rangeOrList), expression.length];
  return expression.slice(0, expression.lastIndexOf("/", Math.min(...starts.filter((index) => index >= 0))) + 1);
}

/** Finds the files that path expressions name. It looks once for each, however many hosts ask. */
export class PathFinder {
  readonly #found = new Map<string, Match[]>();

  /** In sorted order. A wildcard may match nothing; any other file that is missing is an error. */
  find(expression: string, folder: string): Match[] {
    const key = `${folder}\0${expression}`;
    const matches = this.#found.get(key) ?? findMatches(expression, folder);
    this.#found.set(key, matches);
    return matches;
  }
}

function findMatches(expression: string, folder: string): Match[] {
  const patterns = expandBrackets(expression);
  const hasWildcard = (pattern: string): boolean => pattern.includes("*");
  const missing = patterns.filter((name) => !hasWildcard(name) && !isFile(resolveLocal(folder, name)));
  if (missing.length > 0) {
    const others = missing.length > 1 ? ` ${missing.length - 1} more of "${expression}" cannot be used either.` : "";
    throw new TmplError(ExitCode.mapping, explainMissing(resolveLocal(folder, missing[0])) + others);
  }
  const names = new Set(patterns.flatMap((pattern) => (hasWildcard(pattern) ? glob(pattern, folder) : [pattern])));
  return [...names].sort().map((name) => ({ name, path: resolveLocal(folder, name) }));
}

function expandBrackets(expression: string): string[] {
  let results = [""];
  let rest = expression;
  for (let match = rangeOrList.exec(rest); match; match = rangeOrList.exec(rest)) {
    const [whole, first, last, list] = match;
    const items = list?.split(",").map((item) => item.trim());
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
  }
  return results.map((result) => result + rest);
}

/** As in a shell: no hidden name unless the pattern spells its dot, and `?` and `[abc]` work beside a `*`. */
function glob(pattern: string, folder: string): string[] {
  const { globSync }: typeof import("tinyglobby") = require("tinyglobby");
  const prefix = pattern.slice(0, pattern.lastIndexOf("/", pattern.search(/[*?[]/)) + 1);
  const escaped = pattern.slice(prefix.length).replace(/[(){}|+@\\]|(?<!\[)!/g, "\\$&");
  if (escaped.endsWith("/")) return [];
  const negated = escaped.replace(/(^|\/)\[[!^]/g, "$1[^.").replaceAll("[!", "[^");
  // The command's own state lies among the YAML files, with its passphrase.
  const options = { cwd: resolveLocal(folder, prefix), expandDirectories: false, ignore: "**/.pulumi-tmpl/**" };
  return globSync(negated, options).map((name) => prefix + name);
}

function explainMissing(path: string): string {
  try {
    if (!statSync(path).isDirectory()) return `${path} is not a regular file.`;
    return `${path} is a folder. For the files in it, end the path with /**.`;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") return `${path}: ${describeSystemError(error)}.`;
    return `${path} does not exist.${suggestNeighbour(path)}`;
  }
}

function suggestNeighbour(path: string): string {
  let neighbours: string[];
  try {
    neighbours = readdirSync(dirname(path));
  } catch {
    return "";
  }
  const name = basename(path);
  if (neighbours.includes(name)) return " It is a link to nothing.";
  if (neighbours.some((other) => other.normalize() === name.normalize())) {
    return " A file there looks the same, but its accents are composed differently (NFC and NFD). Rename it.";
  }
  const nearest = suggest(name, neighbours);
  return nearest ? ` Did you mean "${nearest}"?` : "";
}
