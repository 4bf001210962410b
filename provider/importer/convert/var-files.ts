// The files that an `include_vars` reads, as items of `include`.

import { dirname, join, relative } from "node:path";
import { str, type Value } from "../../python/index.js";
import { type Include, type Keys, type Step, stay, unlessItStays } from "../model.js";
import { filesIn, findMatches, ROLE_PATH } from "../read/files.js";
import { firstFound, firstFoundNames, termsOfCall } from "../read/first-found.js";
import { termsOf } from "../read/loops.js";
import { soleExpression, toExpression, toOperand } from "../text/expressions.js";
import { inlined, inlinedCondition } from "../text/inlining.js";
import { listOf } from "../text/values.js";

/** One turn of the task's loop, with the item and the task's variables written in. */
interface Turn {
  name: string;
  when: string[];
}

/** `key` is the form of include. */
export function includesOfFiles(step: Step, key: "vars" | "defaults"): Include[] {
  const terms = searchOf(step);
  if (terms === undefined)
    return turnsOf(step).map(({ name, when }) => ({ keys: { [key]: pathOf(name, step) }, when }));
  return [{ keys: { [key]: `{{ lookup(${firstFound(terms, "vars")}) }}` }, when: conditionsOf(step, step.vars) }];
}

/** The files that it may read. In doubt, all of vars/. */
export function candidatesOf(step: Step): string[] {
  const all = (): string[] => filesIn(join(step.unit.folder, "vars")).filter((path) => !/\/vars\/main\b/.test(path));
  return unlessItStays(() => {
    const terms = searchOf(step);
    const names = terms === undefined ? turnsOf(step).map(({ name }) => name) : firstFoundNames(terms).names;
    return names
      .map((name) => name.replace(ROLE_PATH, ""))
      .flatMap((name) => (soleExpression(name) ? all() : [...findMatches(name, placesOf(step)).values()]));
  }, all);
}

export function conditionsOf({ when }: Step, vars: Keys): string[] {
  return when.map(({ text }) => inlinedCondition(text, vars));
}

function pathOf(name: string, step: Step): string {
  if (ROLE_PATH.test(name)) return name.replace(ROLE_PATH, "");
  if (soleExpression(name)) return `{{ lookup('first_found', ${toExpression([`vars/${name}`, name])}) }}`;
  if (/^(?:[/~]|\{\{ *(?:playbook_dir|inventory_dir))/.test(name)) return name;
  const place =
    placesOf(step).find((folder) => findMatches(name, [folder]).size > 0) ?? stay(`no file is found for ${name}`);
  return [relative(step.unit.folder, place), name].filter(Boolean).join("/");
}

const placesOf = ({ unit, task }: Step): string[] => [join(unit.folder, "vars"), unit.folder, dirname(task.file)];
const writtenName = ({ task }: Step): string =>
  str(task.args.file ?? task.args.dir ?? task.freeForm ?? stay("it names no file"));

function turnsOf(step: Step): Turn[] {
  const turn = (vars: Keys): Turn => ({
    name: str(inlined(writtenName(step), vars)),
    when: conditionsOf(step, vars),
  });
  const { loop, vars } = step;
  if (!loop) return [turn(vars)];
  if (Array.isArray(loop.items)) return loop.items.map((item) => turn({ ...vars, [loop.as]: item }));
  // With no wildcard, `with_fileglob` is a way to read a file only if it is there.
  const [kind, terms] = termsOf(step.task) ?? [];
  const paths = kind === "fileglob" && !loop.vars ? listOf(terms).map(str) : [];
  const isPlain = (path: string): boolean => ROLE_PATH.test(path) && !/[*?[]/.test(path.replace(/\{\{.*?\}\}/g, ""));
  if (paths.length === 0 || !paths.every(isPlain)) stay("it reads files in a loop over a variable or a wildcard");
  return paths.map((path) => {
    const { name, when } = turn({ ...vars, [loop.as]: path });
    return { name, when: [...when, `${toOperand(inlined(path, vars))} is file`] };
  });
}

/** The terms of `with_first_found`, or of that look-up. */
function searchOf(step: Step): Value | undefined {
  const sole = soleExpression(writtenName(step)) ?? "";
  const [kind, terms = null] = termsOf(step.task) ?? [];
  const isItem = sole === step.loop?.as;
  if (kind === "first_found")
    return isItem ? inlined(terms, step.vars) : stay("it alters the name that with_first_found gives");
  if (step.loop && !isItem) return undefined;
  return termsOfCall(isItem ? (soleExpression(step.loop?.items) ?? "") : sole, step.vars);
}
