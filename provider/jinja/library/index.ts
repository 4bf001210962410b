/** The tables of built-in filters and tests. The first parameter of each is the filtered or tested value. */

import type { Builtin } from "../../python/index.js";
import { ansibleFilters, ansibleTests } from "./ansible/index.js";
import { withQualifiedNames } from "./ansible/qualified.js";
import { numberFilters } from "./filters/number.js";
import { orderFilters } from "./filters/order.js";
import { selectFilters } from "./filters/select.js";
import { sequenceFilters } from "./filters/sequence.js";
import { textFilters } from "./filters/text.js";
import { webFilters } from "./filters/web.js";
import { jinjaTests } from "./tests.js";

/** Jinja2's filters and Ansible's, by name. */
export const filters = withQualifiedNames(
  byName([textFilters, webFilters, numberFilters, sequenceFilters, orderFilters, selectFilters, ansibleFilters], {
    count: "length",
    d: "default",
    e: "escape",
    checksum: "sha1",
  }),
  [...sequenceFilters, ...orderFilters, ...selectFilters],
);

/** Jinja2's tests and Ansible's, by name. */
export const tests = withQualifiedNames(
  byName([jinjaTests, ansibleTests], {
    "==": "eq",
    "!=": "ne",
    "<": "lt",
    "<=": "le",
    ">": "gt",
    ">=": "ge",
    equalto: "eq",
    lessthan: "lt",
    greaterthan: "gt",
    issubset: "subset",
    issuperset: "superset",
    isnan: "nan",
    version_compare: "version",
  }),
);

function byName(groups: Builtin[][], aliases: Record<string, string>): Record<string, Builtin> {
  const table = Object.fromEntries(groups.flat().map((each) => [each.name, each]));
  for (const [alias, name] of Object.entries(aliases)) table[alias] = table[name];
  return table;
}
