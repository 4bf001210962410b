// Reads Ansible's YAML files, and finds files by names that may be templates.

import { readdirSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";

import { ExitCode, TmplError } from "../../common/index.js";
import { isVault, readText } from "../../config/index.js";
import { loadYaml, type Value, YamlError } from "../../python/index.js";
import type { Keys } from "../model.js";
import { patternOf } from "../text/expressions.js";
import { isTemplated, keysOf, Tagged } from "../text/values.js";

/** The start of a path that is written from the role's folder. */
export const ROLE_PATH = /^\{\{ *role_path *\}\}\//;

const TAGS = ["!unsafe", "!vault"];

export interface YamlFile {
  value: Value;
  lineOf(list: Value, index: number): number;
}

export function readYaml(path: string): YamlFile {
  const text = readText(path);
  if (isVault(text)) return { value: new Tagged("!vault", text), lineOf: () => 1 };
  try {
    const loaded = loadYaml(text, { ignoredTags: TAGS, wrap: (inner, { tag }) => new Tagged(tag, inner) });
    return { value: loaded.value, lineOf: (list, index) => loaded.sourceOf(list, index)?.line ?? 1 };
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    throw new TmplError(ExitCode.yaml, `${path}:${error.line}:${error.column}: ${error.reason}`);
  }
}

/** The variables of a file or a folder of them. Those of a vault, or of a file that is no YAML, are not known. */
export function variablesAt(path: string): Keys {
  const read = (file: string): Keys => {
    try {
      return keysOf(readYaml(file).value);
    } catch (error) {
      if (error instanceof TmplError) return {};
      throw error;
    }
  };
  return Object.assign({}, ...(kindAt(path) === "folder" ? filesIn(path) : [path]).map(read));
}

export function kindAt(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

/** `main` or another name, with the endings that Ansible tries. */
export function findYaml(folder: string, name: string): string | undefined {
  return [".yml", ".yaml", ".json", ""].map((ending) => join(folder, name + ending)).find(kindAt);
}

/** At any depth, without hidden folders. */
export function filesIn(folder: string, depth = 12): string[] {
  if (depth === 0 || kindAt(folder) !== "folder") return [];
  return readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      return kindAt(path) === "file" ? [path] : name.startsWith(".") ? [] : filesIn(path, depth - 1);
    });
}

/** What a name may stand for, each by the name that it then has. The first folder that has a name wins. */
export function findMatches(name: string, folders: string[]): Map<string, string> {
  const matches = new Map<string, string>();
  const [start] = /^(?:[^{]*\/)?/.exec(name) ?? [""];
  const pattern = patternOf(name);
  // An expression is taken to give a part of one name, unless it is the whole.
  const depth = name.slice(start.length).split("/").length;
  for (const folder of folders.toReversed()) {
    const base = resolve(folder, start);
    const names = isTemplated(name) ? filesIn(base, depth).map((path) => start + relative(base, path)) : [name];
    for (const each of names) {
      if (pattern.test(each) && kindAt(resolve(folder, each))) matches.set(each, resolve(folder, each));
    }
  }
  return matches;
}
