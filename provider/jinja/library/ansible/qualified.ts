/** The long names of filters and tests, such as `ansible.builtin.combine`. */

import { type Builtin, contextual, type Keywords, type Runtime, type Value } from "../../../python/index.js";
import { materialize } from "./plugin.js";

/** The collections under which Ansible finds whatever it finds by a short name. */
const CORE = ["ansible.builtin", "ansible.legacy"];

/**
 * Adds the long form of each name. Only Ansible knows that form, so under it Jinja2's filters act as they do there:
 * they give lists rather than iterators, which are true even when empty.
 */
export function withQualifiedNames(table: Record<string, Builtin>, lazy: Builtin[] = []): Record<string, Builtin> {
  const qualified = { ...table };
  for (const name of Object.keys(table)) {
    if (!/^\w+$/.test(name)) continue;
    const long = lazy.includes(table[name]) ? eager(table[name]) : table[name];
    for (const collection of CORE) qualified[`${collection}.${name}`] = long;
  }
  return qualified;
}

/** The names of filters in a collection that is not part of ansible-core. */
export function inCollection(collection: string, filters: Builtin[]): Record<string, Builtin> {
  return Object.fromEntries(filters.map((each) => [`${collection}.${each.name}`, each]));
}

function eager(filter: Builtin): Builtin {
  return contextual(`${filter.name}(*args, **kwargs)`, (runtime: Runtime, args: Value[], keywords: Keywords) =>
    materialize(filter.call(runtime, args.map(materialize), keywords)),
  );
}
