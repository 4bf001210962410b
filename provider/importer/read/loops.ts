// `loop` and the `with_` keywords, as an entry's `loop`.

import { shortName } from "../../jinja/index.js";
import { Dict, str, type Value } from "../../python/index.js";
import { type Loop, stay, type Task } from "../model.js";
import { soleExpression, toExpression, toOperand } from "../text/expressions.js";
import { dictOf, isTemplated, keysOf, listOf, textsIn } from "../text/values.js";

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
  if (!control.index_var) return { items, as };
  const [list, index] = [toOperand(items), str(control.index_var)];
  const all = kind === "dict" && items === terms ? `${list} | dict2items` : list;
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

/**
 * The arguments of a look-up that finds what `with_first_found` does. That searches a folder which depends on the module,
 * where the look-up searches files/. Both go on to the role itself.
 */
export function firstFound(terms: Value, folder: string): string {
  if (folder === "") return `'first_found', ${toExpression(terms)}`;
  const { names, skip } = firstFoundNames(terms);
  const isPlaced = (name: string): boolean =>
    name.startsWith(`${folder}/`) || /^(?:\/|\{\{ *(?:role_path|playbook_dir))/.test(name);
  const files = names.flatMap((name) => {
    if (isPlaced(name)) return [name];
    return name.includes("/") || soleExpression(name) ? [`${folder}/${name}`, name] : [`${folder}/${name}`];
  });
  return `'first_found', ${toExpression(skip ? dictOf({ files, skip }) : files)}`;
}

export function firstFoundNames(terms: Value): { names: string[]; skip?: Value } {
  if (soleExpression(terms)) stay("the files of its with_first_found come from a variable");
  let skip: Value | undefined;
  const names = listOf(terms).flatMap((term) => {
    if (!(term instanceof Dict)) return textsIn(term);
    const { files, paths, skip: skips } = keysOf(term);
    if (soleExpression(files)) stay("the files of its with_first_found come from a variable");
    skip = skips;
    const folders = paths ? textsIn(paths).map((path) => path.replace(/\/?$/, "/")) : [""];
    return folders.flatMap((folder) => textsIn(files).map((file) => folder + file));
  });
  return { names, skip };
}
