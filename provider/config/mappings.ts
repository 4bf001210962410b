// Expands an entry that has `dst`, or one of mkdot's, into a source and a destination for each of its files.

import { basename } from "node:path";
import { ExitCode, TmplError } from "../common/index.js";
import type { Entry, EntryReader } from "./entries.js";
import { fixedFolderOf, isExpression, type Match } from "./expressions.js";
import { Problems } from "./problems.js";
import { folderOf } from "./search-path.js";
import { resolveOnTarget } from "./target-path.js";

/** One source, and where it goes. */
export interface Mapping {
  entry: Entry;
  /** An absolute path on this machine. */
  source: string;
  /** These two are normalised, and absolute or `~/…`. */
  path: string;
  symlink?: string;
  /** An expression matched the source, so an entry that names the same destination overrides it. */
  isMatched: boolean;
}

export interface Destination {
  /** Absolute or `~/…`. */
  output: string;
  /** The target's home, where it is known. It then stands for `~`. */
  home?: string;
  /** mkdot only warns of an entry that matches nothing. */
  mayMatchNothing: boolean;
}

/** Gives each file of an entry its destination. */
export function mapEntry(entry: Entry, destination: Destination, reader: EntryReader): Mapping[] {
  const place = (): string => entry.place(entry.source === undefined ? "destination" : "source");
  return reader.problems.attempt(() => mapFiles(entry, destination, reader), place) ?? [];
}

/** Where the hidden files would go that wildcards pass over and no other entry takes. tmpl takes them, so it warns. */
export function mapPassedOver(
  entries: Entry[],
  taken: Mapping[],
  { output, home }: Destination,
  reader: EntryReader,
): string[] {
  let sources: Set<string> | undefined;
  const isLeft = ({ path }: Match): boolean => {
    sources ??= new Set(taken.map(({ source }) => source));
    return !sources.has(path);
  };
  return entries.flatMap((entry) => {
    const expression = entry.source ?? entry.destination;
    if (!expression.includes("*")) return [];
    // `mapEntry` reports what fails here.
    const hidden = new Problems().attempt(() => reader.finder.passedOver(expression, folderOf(expression, reader)));
    const left = hidden?.filter(isLeft) ?? [];
    if (left.length === 0) return [];
    const shown = left.slice(0, 3).map(({ name }) => name);
    const names = shown.join(", ") + (left.length > shown.length ? ` and ${left.length - shown.length} more` : "");
    const advice = 'A wildcard takes no leading dot. For such files, add an entry that spells it, as ".*" does.';
    reader.problems.warn(entry.place(), `"${expression}" passes over the hidden ${names}. ${advice}`);
    return left.map((match) => resolveOnTarget(output, resolveOnTarget(output, destinationOf(entry, match)), home));
  });
}

function mapFiles(entry: Entry, { output, home, mayMatchNothing }: Destination, reader: EntryReader): Mapping[] {
  const expression = entry.source ?? entry.destination;
  const folder = folderOf(expression, reader);
  const matches = reader.finder.find(expression, folder);
  const misses = reader.finder.misses(expression, folder);
  if (matches.length === 0 && !mayMatchNothing) fail(misses.join("\n  "));
  for (const miss of misses) reader.problems.warn(entry.place(), miss);
  if (matches.length > 1 && entry.link !== undefined) {
    fail(`"${expression}" matches ${matches.length} files, and a link can point at only one. Name that file.`);
  }
  if (entry.source !== undefined && isExpression(entry.destination)) {
    fail(`with a source named, the destination "${entry.destination}" cannot have a wildcard, range or list.`);
  }
  if (entry.source !== undefined && matches.length > 1 && !entry.destination.endsWith("/")) {
    fail(`"${expression}" matches ${matches.length} files, so the destination must be a folder. End it with "/".`);
  }

  const resolve = (path: string): string => {
    const resolved = resolveOnTarget(output, path);
    if (resolved === "~" || resolved === "/" || resolved === output) fail(`"${path}" is a folder. Name a file in it.`);
    return resolveOnTarget(output, resolved, home);
  };
  for (const path of [entry.destination, entry.link]) {
    if (path && /^~[^/]+\//.test(path)) fail(`"${path}": only ~/ names a home folder. Write the path in full.`);
  }
  return matches.map((match) => ({
    entry,
    source: match.path,
    path: resolve(destinationOf(entry, match)),
    symlink: entry.link && resolve(entry.link),
    isMatched: isExpression(expression),
  }));
}

/** Into a folder, a file keeps the part of its path that the expression left open. */
function destinationOf({ source, destination }: Entry, { name }: Match): string {
  if (source === undefined) return name;
  if (!destination.endsWith("/")) return destination;
  return destination + (isExpression(source) ? name.slice(fixedFolderOf(source).length) : basename(name));
}

function fail(message: string): never {
  throw new TmplError(ExitCode.mapping, message);
}
