// `loop` and the `with_` keywords, as an entry's `loop`.

import { shortName } from "../../jinja/index.js";
import { Dict, str, type Value } from "../../python/index.js";
import { type Loop, stay, type Task } from "../model.js";
import { soleExpression, toExpression, toOperand } from "../text/expressions.js";
import { isTemplated, keysOf, listOf } from "../text/values.js";
import { firstFound } from "./first-found.js";

/** Look-ups that take lists as their terms, and those whose one term may stand alone. */
const OF_LISTS = ["nested", "together", "subelements", "indexed_items"];
const OF_TERMS = ["dict", "fileglob", "flattened", "sequence", "file", "template", "env", "vars", "varnames"];

export function loopOf(task: Task): Loop | undefined {
  const [kind, terms] = termsOf(task) ?? [];
  if (kind === undefined || terms === undefined) return undefined;
  const control = keysOf(task.keys.loop_control);
  const as = str(control.loop_var ?? "item");
  if (isTemplated(as) || control.break_when) stay("its loop_control has no equal here");
  const items = itemsOf(kind, terms, task);
  const loop = { items, as, isMap: kind === "dict" && items === terms };
  if (!control.index_var) return loop;
  const [all, index] = [itemsExpression(loop), str(control.index_var)];
  return {
    items: `{{ range(${all} | length) | list }}`,
    as: index,
    vars: { [as]: `{{ ${all.includes("|") ? `(${all})` : all}[${index}] }}` },
  };
}

export function termsOf({ keys }: Task): [kind: string, terms: Value] | undefined {
  const key = Object.keys(keys).find((name) => /^(?:loop$|with_)/.test(name) && keys[name] !== null);
  return key === undefined ? undefined : [shortName(key.replace(/^with_/, "")), keys[key]];
}

function itemsOf(kind: string, terms: Value, task: Task): Value {
  const sole = soleExpression(terms);
  const mayBeList = (term: Value): boolean =>
    Array.isArray(term) || soleExpression(term) !== undefined || (typeof term === "string" && term.includes("{%"));
  if (kind === "loop") return Array.isArray(terms) || isTemplated(terms) ? terms : stay("its loop is no list");
  if (kind === "list") return sole ? `{{ query('items', ${sole}) }}` : listOf(terms);
  if (kind === "dict" && (sole || terms instanceof Dict)) return terms;
  if (kind === "first_found") return `{{ query(${firstFound(terms, task.module === "template" ? "templates" : "")}) }}`;
  if (kind === "items" && sole) return `{{ [${sole}] | flatten(levels=2, skip_nulls=false) }}`;
  if (kind === "items" && !listOf(terms).some(mayBeList)) return listOf(terms);
  if (kind !== "items" && !OF_LISTS.includes(kind) && !OF_TERMS.includes(kind)) stay(`with_${kind} has no equal here`);
  const spread = OF_LISTS.includes(kind) ? `*${sole && toOperand(terms)}` : `*query('items', ${sole})`;
  return `{{ query('${kind}', ${sole ? spread : listOf(terms).map(toExpression).join(", ")}) }}`;
}

/** An operand that gives the list of a loop's items. */
export function itemsExpression({ items, isMap }: Loop): string {
  return toOperand(items) + (isMap ? " | dict2items" : "");
}
