import { Marker } from "../../../jinja/index.js";
import { compilePattern, repr, typeError, unsupported, type Value } from "../../../python/index.js";
import { builtInNames } from "../built-ins.js";
import type { LookUp } from "./types.js";

/** A pattern that matches one of these would find more in Ansible than here. */
const NOT_LISTED = [...builtInNames.ofTask, "ansible_facts", "ansible_hostname", "ansible_eth0", "hostvars", "vars"];

export const variableLookUps: Record<string, LookUp> = {
  vars: {
    options: ["default"],
    run: (terms, options, reach) =>
      terms.map((term) => {
        const value = reach.templar.variable(nameOf(term));
        if (value !== undefined) return value;
        return options.get("default") ?? new Marker({ hint: `no variable is named ${repr(term)}` });
      }),
  },
  varnames: {
    run: (terms, _options, reach) => {
      const names = reach.templar.scope.namesFromWeakest();
      return terms.flatMap((term) => {
        const matches = (name: string): boolean => compilePattern(nameOf(term), "", name).search(name) !== null;
        if (NOT_LISTED.some(matches)) throw unsupported("a pattern of 'varnames' that matches Ansible's own variables");
        return names.filter(matches);
      });
    },
  },
};

function nameOf(term: Value): string {
  if (typeof term === "string") return term;
  throw typeError("the name of a variable must be text");
}
