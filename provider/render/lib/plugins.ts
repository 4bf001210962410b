/** Ansible's filter and test plugins, which run in the same Python process as a `lib`. */

import { messageOf } from "../../common/index.js";
import type { TemplateFunction } from "../../jinja/index.js";
import { Dict } from "../../python/index.js";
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
