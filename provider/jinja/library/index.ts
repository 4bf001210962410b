/** The tables of built-in filters and tests. The first parameter of each is the filtered or tested value. */

import type { Builtin } from "../../python/index.js";
import { addressFilters } from "./addresses/index.js";
import { ansibleFilters, ansibleTests } from "./ansible/index.js";
import { machineFilters, machineTests } from "./ansible/machine.js";
import { inCollection, withQualifiedNames } from "./ansible/qualified.js";
import { ansibleRandom } from "./ansible/random.js";
import { ansibleUnique } from "./ansible/unique.js";
import { numberFilters } from "./filters/number.js";
import { orderFilters } from "./filters/order.js";
import { selectFilters } from "./filters/select.js";
import { sequenceFilters } from "./filters/sequence.js";
import { textFilters } from "./filters/text.js";
import { webFilters } from "./filters/web.js";
import { jsonQuery } from "./jmespath/index.js";
import { jinjaTests } from "./tests.js";

/** Jinja2's filters and Ansible's, by name. */
export const filters: Record<string, Builtin> = {
  ...withQualifiedNames(
    byName(
      [
        textFilters,
        webFilters,
        numberFilters,
        sequenceFilters,
        orderFilters,
        selectFilters,
        ansibleFilters,
        addressFilters,
        [jsonQuery],
      ],
      {
        count: "length",
        d: "default",
        e: "escape",
        checksum: "sha1",
      },
    ),
    [...sequenceFilters, ...orderFilters, ...selectFilters],
  ),
  ...inCollection("ansible.utils", addressFilters),
  ...inCollection("ansible.netcommon", addressFilters),
  ...inCollection("community.general", [jsonQuery]),
};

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
    is_abs: "abs",
    failure: "failed",
    success: "succeeded",
    successful: "succeeded",
    change: "changed",
    skip: "skipped",
  }),
);

/**
 * What Ansible's dialect lays over `filters`: Ansible's own versions of Jinja2's filters, and those that read this
 * machine, which a template in a plain `Environment` must not be able to do.
 */
export const ansibleOverrides = withQualifiedNames(byName([[ansibleRandom, ansibleUnique], machineFilters], {}));

/** What it lays over `tests`. */
export const ansibleTestOverrides = withQualifiedNames(
  byName([machineTests], {
    is_dir: "directory",
    is_file: "file",
    is_link: "link",
    is_mount: "mount",
    is_same_file: "same_file",
  }),
);

function byName(groups: Builtin[][], aliases: Record<string, string>): Record<string, Builtin> {
  const table = Object.fromEntries(groups.flat().map((each) => [each.name, each]));
  for (const [alias, name] of Object.entries(aliases)) table[alias] = table[name];
  return table;
}
