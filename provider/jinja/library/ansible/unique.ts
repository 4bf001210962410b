import { type Builtin, type Runtime, TemplateRuntimeError, toList, truthy, type Value } from "../../../python/index.js";
import { orderFilters } from "../filters/order.js";
import { contextualPlugin } from "./plugin.js";
import { distinct } from "./sequences.js";

const jinjaUnique = orderFilters.find(({ name }) => name === "unique") as Builtin;

/** Ansible's `unique` gives a list. Where Jinja2's fails, as for dicts, it compares the items exactly as they are. */
export const ansibleUnique: Builtin = contextualPlugin(
  "unique(a, case_sensitive?, attribute?)",
  (runtime: Runtime, items: Value, isExact: Value = null, attribute: Value = null) => {
    try {
      return toList(jinjaUnique.call(runtime, [items, isExact, attribute]));
    } catch (error) {
      const isUnhashable = error instanceof TemplateRuntimeError && error.name === "TypeError";
      if (!isUnhashable || isExact === false || truthy(attribute)) throw error;
      return distinct(toList(items));
    }
  },
);
