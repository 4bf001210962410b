// `with_first_found`, and the look-up of that name, by which roles choose a file for the host's system.

import { Dict, type Value } from "../../python/index.js";
import { type Keys, stay } from "../model.js";
import { soleExpression, toExpression } from "../text/expressions.js";
import { inlined } from "../text/inlining.js";
import { dictOf, keysOf, listOf, textsIn } from "../text/values.js";

const CALL =
  /^(?:lookup|query|q)\( ?["'](?:ansible\.builtin\.)?first_found["'], ?(\w+)(, ?errors=["']ignore["'])? ?\)$/;

/** The terms of such a look-up, where one of the task's own variables holds them. */
export function termsOfCall(expression: string, vars: Keys): Value | undefined {
  const [, name, ignores] = CALL.exec(expression) ?? [];
  if (name === undefined || !Object.hasOwn(vars, name)) return undefined;
  const own = inlined(`{{ ${name} }}`, vars);
  return ignores ? dictOf({ ...(own instanceof Dict ? keysOf(own) : { files: own }), skip: true }) : own;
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
