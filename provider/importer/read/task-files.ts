// Which files an `import_tasks` or `include_tasks` can bring, and when.

import { basename, dirname, join } from "node:path";
import { str } from "../../python/index.js";
import { type Step, stay } from "../model.js";
import { operand, patternOf, piecesOf, quoted, soleExpression, toOperand } from "../text/expressions.js";
import { isTemplated } from "../text/values.js";
import { findMatches, kindAt, ROLE_PATH } from "./files.js";
import { firstFound, firstFoundNames, termsOfCall } from "./first-found.js";
import { termsOf } from "./loops.js";

interface TaskFile {
  path: string;
  when: string[];
}

/** `part` is the role's folder of such files: tasks or handlers. */
export function taskFilesOf({ task, unit, chosen, vars }: Step, part: string): TaskFile[] {
  const written = str(chosen ?? task.args.file ?? task.freeForm ?? stay("it names no file"));
  const name = written.replace(ROLE_PATH, () => `${unit.folder}/`);
  const folders = [dirname(task.file), join(unit.folder, part), unit.folder, join(unit.folder, "tasks")];
  const sole = soleExpression(name);
  const [kind, looped] = termsOf(task) ?? [];
  const terms = sole && (kind === "first_found" ? looped : termsOfCall(sole, vars));
  if (terms) {
    const found = `query(${firstFound(terms, unit.isRole ? part : "")}) | map('basename') | list`;
    const paths = firstFoundNames(terms).names.flatMap((each) =>
      [...findMatches(each, folders.slice(1, 3))].flatMap(([match, path]) => (isLikely(each, match) ? path : [])),
    );
    if (new Set(paths.map((path) => basename(path))).size < new Set(paths).size)
      stay("it chooses among files of one name");
    return [...new Set(paths)].map((path) => ({ path, when: [`${found} == [${quoted(basename(path))}]`] }));
  }
  if (sole) stay("the name of its file is known only when it runs");
  const matches = [...findMatches(name, isTemplated(name) && unit.isRole ? folders.slice(0, 2) : folders)];
  const files = matches.filter(
    ([match, path]) =>
      isLikely(name, match) && kindAt(path) === "file" && (!isTemplated(name) || /\.ya?ml$/.test(path)),
  );
  if (files.length === 0) stay(`no file is found for ${written}`);
  return files.map(([match, path]) => ({ path, when: isTemplated(name) ? [conditionFor(name, match)] : [] }));
}

/** The name of a system starts with a capital, so `{{ ansible_os_family }}.yml` is never the role's configure.yml. */
function isLikely(name: string, match: string): boolean {
  return (
    !/^\{\{ *ansible_(?:facts\W+)?(?:os_family|distribution|system)['"\] ]*\}\}/.test(name) ||
    /^(?:[A-Z]|openSUSE)/.test(match)
  );
}

function conditionFor(name: string, match: string): string {
  const [only, ...others] = piecesOf(name)?.filter((piece) => typeof piece !== "string") ?? [];
  const [, part] = patternOf(name).exec(match) ?? [];
  // A part such as 12 or True might be the text of another type.
  if (!only || others.length > 0 || !/^(?!True$|False$)[a-z]/i.test(part))
    return `${toOperand(name)} == ${quoted(match)}`;
  return `${operand(only.expression)} == ${quoted(part)}`;
}
