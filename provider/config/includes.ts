// Loads a YAML file and merges what it includes over it. The includes that depend on a host are only listed here.

import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { ExitCode, remember, TmplError } from "../common/index.js";
import { Dict, isList, type Value } from "../python/index.js";
import { type Documents, describeKind } from "./documents.js";
import type { PathFinder } from "./expressions.js";
import { type Inclusion, readInclusion } from "./inclusions.js";
import { dialectOf, isMkdotVariable, likelyDialectOf } from "./mkdot.js";
import { Problems } from "./problems.js";
import type { Reader } from "./reader.js";
import type { Dialect } from "./types.js";
import { Wrapped } from "./wrapped.js";

/** The most files that one configuration may include, counting each time that a file is included. */
export const includeLimit = 10_000;
const depthLimit = 100;

/** A YAML file with all that it includes merged over it. */
export interface Tree {
  variables: Dict;
  /** What each file holds by itself, in the order of merging. */
  sources: Dict[];
  /** The items of `include` that depend on the host or bring more than a file to merge, in order. */
  inclusions: Inclusion[];
  problems: Problems;
  /** False if a file could not be read, so that a key may only seem to be missing. */
  complete: boolean;
  count: number;
}

export interface ListedFile {
  path: string;
  place: () => string;
}

/** The files that one host gets from each `{ path }` that depends on the host. Equal keys mean equal choices. */
export interface Choices {
  key: string;
  files: ReadonlyMap<Inclusion, ListedFile[]>;
}

export const noChoices: Choices = { key: "", files: new Map() };

/** A file before anything is merged over it. */
interface Parsed {
  own: Dict;
  items: (ListedFile | Inclusion)[];
  problems: Problems;
  complete: boolean;
}

// Were an empty `files:` to replace the list, as other empty values do, a deployment would remove every file.
const keptIfEmpty = ["files", "templates", "include", "lib", "deploy", "jinja"];

/** Loads YAML files with their includes. Each is parsed once, and merged once for each set of choices. */
export class Includes {
  readonly #parsed = new Map<string, Parsed>();
  readonly #trees = new Map<string, Tree>();

  constructor(
    private readonly documents: Documents,
    private readonly finder: PathFinder,
    private readonly likelyDialect?: Dialect,
  ) {}

  /** `chain` holds the files that led here. */
  load(file: string, choices = noChoices, chain: readonly string[] = []): Tree {
    const common = choices === noChoices ? undefined : this.load(file, noChoices, chain);
    if (common && !common.inclusions.some((inclusion) => choices.files.has(inclusion))) return common;
    return remember(this.#trees, `${file}\0${choices.key}`, () => this.#build(file, choices, [...chain, file]));
  }

  #build(file: string, choices: Choices, chain: readonly string[]): Tree {
    const { own, items, complete, ...parsed } = remember(this.#parsed, file, () => this.#parse(file));
    const problems = new Problems();
    problems.add(parsed.problems);
    const tree: Tree = { variables: own, sources: [own], inclusions: [], problems, complete, count: 0 };

    for (const item of items) {
      if ("form" in item) tree.inclusions.push(item);
      for (const { path, place } of "form" in item ? (choices.files.get(item) ?? []) : [item]) {
        const included = problems.attempt(() => this.#follow(path, choices, chain), place);
        tree.complete &&= included?.complete ?? false;
        if (!included) continue;
        problems.add(included.problems);
        tree.count += included.count + 1;
        if (tree.count > includeLimit) {
          if (included.count <= includeLimit) problems.fail(place(), `more than ${includeLimit} files are included.`);
          return { ...tree, variables: new Dict(), sources: [], inclusions: [], complete: false };
        }
        tree.variables = this.#merge(tree.variables, included.variables);
        tree.sources.push(...included.sources);
        tree.inclusions.push(...included.inclusions);
      }
    }
    return tree;
  }

  #parse(file: string): Parsed {
    const problems = new Problems();
    const reader = { documents: this.documents, finder: this.finder, problems };
    const own = this.documents.read(file, problems);
    const errorsBefore = problems.errors.size;
    if (own) refuseWrappedKeys(own, reader);
    const harmless = new Problems();
    const isMkdot = own && dialectOf(own, likelyDialectOf(file, this.likelyDialect)) === "mkdot";
    const mayInclude = own && !(isMkdot && isMkdotVariable(own, "include", file, reader));
    const items = (mayInclude ? listOf(own, "include", reader) : []).flatMap(({ item, place }) =>
      readItem(item, place, dirname(file), reader, harmless),
    );
    const complete = own !== undefined && problems.errors.size === errorsBefore;
    problems.add(harmless);
    return { own: own ?? new Dict(), items, problems, complete };
  }

  #follow(path: string, choices: Choices, chain: readonly string[]): Tree {
    const real = realPathOf(path);
    if (chain.some((file) => realPathOf(file) === real)) {
      throw new TmplError(ExitCode.config, `the includes form a cycle: ${[...chain, path].join(" -> ")}. Remove one.`);
    }
    if (chain.length > depthLimit) throw new TmplError(ExitCode.config, `includes nest more than ${depthLimit} deep.`);
    return this.load(path, choices, chain);
  }

  #merge(under: Dict, over: Dict): Dict {
    const merged = this.documents.merge(under, over) as Dict;
    for (const key of keptIfEmpty) if (over.get(key) === null) merged.set(key, under.get(key) ?? null);
    return merged;
  }
}

/** The files that the path expressions of `lib` name. */
export function findLibraries(variables: Dict, folder: string, reader: Reader): string[] {
  return listOf(variables, "lib", reader)
    .flatMap(({ item, place }) => findListedFiles(item, "lib", place, folder, reader))
    .map(({ path }) => path);
}

/** The files that one path expression names. */
export function findListedFiles(
  item: Value,
  key: "include" | "lib",
  place: () => string,
  folder: string,
  { finder, problems }: Reader,
): ListedFile[] {
  if (typeof item !== "string") {
    problems.fail(place(), `each item of "${key}" must be a path, not ${describeKind(item)}.`);
    return [];
  }
  const exitCode = key === "lib" ? ExitCode.lib : ExitCode.yaml;
  const matches = problems.attempt(() => finder.find(item, folder), place, exitCode);
  if (!matches) return [];
  for (const miss of finder.misses(item, folder)) problems.warn(place(), `${key}: ${miss}`);
  return matches.map(({ path }) => ({ path, place }));
}

/** A configuration that comes through a pipe, as /dev/stdin may, has only the name that it was given by. */
function realPathOf(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}

/** What these keys declare is shown and stored in the clear. */
function refuseWrappedKeys(own: Dict, { documents, problems }: Reader): void {
  for (const key of [...keptIfEmpty, "dialect"]) {
    const value = own.get(key);
    if (!(value instanceof Wrapped)) continue;
    const remedy = value.isSecret ? "cannot be encrypted. Keep only variables in a vault" : "cannot be tagged !unsafe";
    problems.fail(documents.placeOf(own, key), `"${key}" ${remedy}.`);
    own.delete(key);
  }
}

/** `harmless` gets the mistakes of an item that can be followed all the same. */
function readItem(
  item: Value,
  place: () => string,
  folder: string,
  reader: Reader,
  harmless: Problems,
): Parsed["items"] {
  if (!(item instanceof Dict)) return findListedFiles(item, "include", place, folder, reader);
  const problems = new Problems();
  const inclusion = readInclusion(item, place, folder, { ...reader, problems });
  (inclusion ? harmless : reader.problems).add(problems);
  if (!inclusion) return [];
  const isFixed = inclusion.form === "path" && inclusion.when.length === 0 && inclusion.path.isLiteral;
  return isFixed ? findListedFiles(inclusion.path.value, "include", place, folder, reader) : [inclusion];
}

function listOf(variables: Dict, key: string, { documents, problems }: Reader): { item: Value; place: () => string }[] {
  const list = variables.get(key) ?? [];
  if (!isList(list)) {
    problems.fail(documents.placeOf(variables, key, "value"), `"${key}" must be a list, not ${describeKind(list)}.`);
    return [];
  }
  return list.flatMap((item, index) => (item === null ? [] : { item, place: () => documents.placeOf(list, index) }));
}
