import { basename } from "node:path";
import { ExitCode, parentsOf, TmplError } from "../common/index.js";
import type { Entry, EntryReader } from "./entries.js";
import { fixedFolderOf, isExpression, type Match } from "./expressions.js";
import type { Problems } from "./problems.js";
import { resolveOnTarget } from "./target-path.js";

/** One source, and where it goes. */
export interface Mapping {
  entry: Entry;
  /** An absolute path on this machine. */
  source: string;
  /** These two are normalised, and absolute or `~/…`. */
  path: string;
  symlink?: string;
}

export interface Destination {
  /** Absolute or `~/…`. */
  output: string;
  /** The target's home, where it is known. It then stands for `~`. */
  home?: string;
  /** mkdot only warns of an entry that matches nothing. */
  mayMatchNothing: boolean;
}

/** Gives each file of each entry its destination, in the order of the entries. */
export function mapEntries(entries: Entry[], destination: Destination, reader: EntryReader): Mapping[] {
  const { problems } = reader;
  const place = (entry: Entry) => () => entry.place(entry.source === undefined ? "destination" : "source");
  // A file that two others include gives its entries twice, and they cannot disagree with themselves.
  const distinct = new Map(entries.map((entry) => [entry.map, entry])).values();
  const mappings = [...distinct].flatMap(
    (entry) => problems.attempt(() => mapEntry(entry, destination, reader), place(entry)) ?? [],
  );

  const isPattern = ({ entry }: Mapping): boolean => isExpression(entry.source ?? entry.destination);
  const named = new Set(mappings.filter((mapping) => !isPattern(mapping)).map(({ path }) => path));
  const kept = mappings.filter((mapping) => !isPattern(mapping) || !named.has(mapping.path));
  reportCollisions(kept, problems);
  return kept;
}

function mapEntry(entry: Entry, { output, home, mayMatchNothing }: Destination, reader: EntryReader): Mapping[] {
  const expression = entry.source ?? entry.destination;
  const matches = reader.finder.find(expression, reader.baseDir);
  const misses = reader.finder.misses(expression, reader.baseDir);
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
  }));
}

/** Into a folder, a file keeps the part of its path that the expression left open. */
function destinationOf({ source, destination }: Entry, { name }: Match): string {
  if (source === undefined) return name;
  if (!destination.endsWith("/")) return destination;
  return destination + (isExpression(source) ? name.slice(fixedFolderOf(source).length) : basename(name));
}

function reportCollisions(mappings: Mapping[], problems: Problems): void {
  const writers = new Map<string, { place: () => string; noun: string }>();
  const claim = (path: string, noun: string, place: () => string): void => {
    const other = writers.get(path);
    if (!other) writers.set(path, { place, noun });
    else
      problems.fail(
        place(),
        `the ${noun} ${path} collides with the ${other.noun} of ${other.place()}.`,
        ExitCode.mapping,
      );
  };
  for (const { entry, path } of mappings) claim(path, "destination", () => entry.place("destination"));
  for (const { entry, symlink } of mappings) if (symlink) claim(symlink, "link", () => entry.place("link"));

  for (const [path, { place }] of writers) {
    for (const parent of parentsOf(path)) {
      const other = writers.get(parent);
      if (!other) continue;
      problems.fail(place(), `${path} needs a folder where ${other.place()} puts its ${other.noun}.`, ExitCode.mapping);
    }
  }
}

function fail(message: string): never {
  throw new TmplError(ExitCode.mapping, message);
}
