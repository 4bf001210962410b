/** The long names of filters and tests, such as `ansible.builtin.combine`. */

import { type Builtin, contextual, type Keywords, type Runtime, type Value } from "../../../python/index.js";
import { materialize } from "./plugin.js";

/** What comes before a filter's or a test's name in its long form. */
export const COLLECTION = "ansible.builtin.";

/**
 * Adds the long form of each name. Only Ansible knows that form, so under it Jinja2's filters act as they do there:
 * they give lists rather than iterators, which are true even when empty.
 */
export function withQualifiedNames(table: Record<string, Builtin>, lazy: Builtin[] = []): Record<string, Builtin> {
  const qualified = Object.entries(table)
    .filter(([name]) => /^\w+$/.test(name))
    .map(([name, each]) => [COLLECTION + name, lazy.includes(each) ? eager(each) : each]);
  return { ...table, ...Object.fromEntries(qualified) };
}

function eager(filter: Builtin): Builtin {
  return contextual(`${filter.name}(*args, **kwargs)`, (runtime: Runtime, args: Value[], keywords: Keywords) =>
    materialize(filter.call(runtime, args.map(materialize), keywords)),
  );
}
