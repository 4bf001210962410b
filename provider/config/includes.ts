import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { ExitCode, TmplError } from "../common/index.js";
import { Dict, isList } from "../python/index.js";
import { type Documents, describeKind } from "./documents.js";
import type { PathFinder } from "./expressions.js";
import { Problems } from "./problems.js";

/** The most files that one configuration may include, counting each time that a file is included. */
const includeLimit = 10_000;
const depthLimit = 100;

/** A YAML file with all that it includes merged over it. */
export interface Tree {
  variables: Dict;
  problems: Problems;
  /** False if a file could not be read, so that a key may only seem to be missing. */
  complete: boolean;
  count: number;
}

/** What the parts of a configuration are read with. */
export interface Reader {
  documents: Documents;
  finder: PathFinder;
  problems: Problems;
}

// Were an empty `files:` to replace the list, as other empty values do, a deployment would remove every file.
const keptIfEmpty = ["files", "templates", "include", "lib", "deploy", "jinja"];

/** Loads YAML files with their includes, each once. */
export class Includes {
  readonly #trees = new Map<string, Tree>();

  constructor(
    private readonly documents: Documents,
    private readonly finder: PathFinder,
  ) {}

  /** `chain` holds the files that led here. */
  load(file: string, chain: readonly string[] = []): Tree {
    const tree = this.#trees.get(file) ?? this.#build(file, [...chain, file]);
    this.#trees.set(file, tree);
    return tree;
  }

  #build(file: string, chain: readonly string[]): Tree {
    const { documents, finder } = this;
    const problems = new Problems();
    const own = documents.read(file, problems);
    const tree = { variables: own ?? new Dict(), problems, complete: own !== undefined, count: 0 };
    const errorsBefore = problems.errors.size;
    const includes = findListedFiles(tree.variables, "include", dirname(file), { documents, finder, problems });
    if (problems.errors.size > errorsBefore) tree.complete = false;

    for (const { path, place } of includes) {
      const included = problems.attempt(() => this.#follow(path, chain), place);
      tree.complete &&= included?.complete ?? false;
      if (!included) continue;
      problems.add(included.problems);
      tree.count += included.count + 1;
      if (tree.count > includeLimit) {
        if (included.count <= includeLimit) problems.fail(place(), `more than ${includeLimit} files are included.`);
        return { ...tree, variables: new Dict(), complete: false };
      }
      tree.variables = this.#merge(tree.variables, included.variables);
    }
    return tree;
  }

  #follow(path: string, chain: readonly string[]): Tree {
    const real = realpathSync.native(path);
    if (chain.some((file) => realpathSync.native(file) === real)) {
      throw new TmplError(ExitCode.config, `the includes form a cycle: ${[...chain, path].join(" -> ")}. Remove one.`);
    }
    if (chain.length > depthLimit) throw new TmplError(ExitCode.config, `includes nest more than ${depthLimit} deep.`);
    return this.load(path, chain);
  }

  #merge(under: Dict, over: Dict): Dict {
    const merged = this.documents.merge(under, over) as Dict;
    for (const key of keptIfEmpty) if (over.get(key) === null) merged.set(key, under.get(key) ?? null);
    return merged;
  }
}

/** The files that the path expressions of `include` or `lib` name. */
export function findListedFiles(
  variables: Dict,
  key: "include" | "lib",
  folder: string,
  { documents, finder, problems }: Reader,
): { path: string; place: () => string }[] {
  const list = variables.get(key) ?? [];
  if (!isList(list)) {
    problems.fail(documents.placeOf(variables, key, "value"), `"${key}" must be a list, not ${describeKind(list)}.`);
    return [];
  }
  return list.flatMap((item, index) => {
    const place = (): string => documents.placeOf(list, index);
    if (item === null) return [];
    if (typeof item !== "string") {
      problems.fail(place(), `each item of "${key}" must be a path, not ${describeKind(item)}.`);
      return [];
    }
    const exitCode = key === "lib" ? ExitCode.lib : ExitCode.yaml;
    const matches = problems.attempt(() => finder.find(item, folder), place, exitCode);
    if (!matches) return [];
    for (const miss of finder.misses(item, folder)) problems.warn(place(), `${key}: ${miss}`);
    return matches.map(({ path }) => ({ path, place }));
  });
}
