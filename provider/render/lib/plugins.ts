/** Ansible's filter and test plugins, which run in the same Python process as a `lib`. */

import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { messageOf } from "../../common/index.js";
import type { TemplateFunction } from "../../jinja/index.js";
import { Dict, type TemplateError } from "../../python/index.js";
import type { BlockingTasks } from "../blocking/index.js";
import type { Surroundings } from "../surroundings.js";
import { askPython, bindFunctions } from "./python.js";
import type { Library } from "./types.js";

/** Where two files give the same name, the later wins. `print` receives what they print as they load. */
export function loadPlugins(paths: string[], tasks: BlockingTasks, print: (text: string) => void): Library {
  const [filters, tests] = [new Dict(), new Dict()];
  const failures: string[] = [];
  for (const path of paths) {
    try {
      const [newFilters, newTests] = askPython("load_plugin", path, tasks, print) as Dict[];
      for (const [name, filter] of newFilters) filters.set(name, filter);
      for (const [name, test] of newTests) tests.set(name, test);
    } catch (error) {
      failures.push(`${path}: ${messageOf(error)}`);
    }
  }
  // An environment's tables take the engine's own callables as well as functions.
  const tableOf =
    (functions: Dict) =>
    (around: Surroundings): Record<string, TemplateFunction> =>
      Object.fromEntries(bindFunctions(functions, around, tasks)) as unknown as Record<string, TemplateFunction>;
  return { globals: () => ({}), filters: tableOf(filters), tests: tableOf(tests), failures };
}

/** The plugins of a role, or of a playbook's folder. For a role of a collection, those of the collection too. */
export function findPlugins(folder: string): string[] {
  const collection = dirname(dirname(folder));
  const isInCollection = basename(dirname(dirname(collection))) === "ansible_collections";
  return ["filter", "test"]
    .flatMap((kind) => [
      join(folder, `${kind}_plugins`),
      ...(isInCollection ? [join(collection, "plugins", kind)] : []),
    ])
    .filter((each) => statSync(each, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((each) =>
      readdirSync(each)
        .filter((name) => /^(?!__init__|\.).*\.py$/.test(name))
        .sort()
        .map((name) => join(each, name)),
    );
}

/** Lines to add to the message of an error, if a plugin that could not be loaded may be its cause. */
export function blamePlugins({ reason }: TemplateError, libraries: Library[]): string {
  if (!/^no (?:filter|test) named /.test(reason)) return "";
  const failures = libraries.flatMap((library) => library.failures ?? []);
  return failures.map((failure) => `\n  It may be in a plugin that cannot be loaded: ${failure}`).join("");
}
