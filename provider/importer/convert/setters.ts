// `include_vars` and `set_fact`, as items of `include`.

import { dirname, join, relative } from "node:path";
import { Dict, str, type Value } from "../../python/index.js";
import { type Keys, type Step, stay, unlessItStays } from "../model.js";
import { filesIn, findMatches, variablesAt } from "../read/files.js";
import { firstFound, firstFoundNames, termsOf } from "../read/loops.js";
import { patternOf, soleExpression, toExpression } from "../text/expressions.js";
import { dictOf, isTemplated, keysOf } from "../text/values.js";

export function includesOfSetter(step: Step): Keys[] {
  if (step.task.module === "include_vars") return includesOfFiles(step);
  const source = fallbacksFor(step);
  if (source) return pathsOf(source).map((defaults) => ({ defaults }));
  if (step.loop) stay("it sets variables in a loop");
  const { cacheable: _, ...vars } = step.task.args;
  if (step.task.freeForm || isTemplated(Object.keys(vars))) stay("the names that it sets come from variables");
  return [{ vars: dictOf(vars), once: true }];
}

/** The variables that a task may set. */
export function namesSetBy(step: Step): string[] {
  const { module, args } = step.task;
  const ofFiles = (one: Step): string[] => candidatesOf(one).flatMap((path) => Object.keys(variablesAt(path)));
  if (module === "include_vars") return args.name ? [str(args.name)] : ofFiles(step);
  const source = fallbacksFor(step);
  if (source) return ofFiles(source);
  return Object.keys(args).flatMap((name) => {
    // `a: "{{ a }}"` only makes a variable last.
    if (!isTemplated(name)) return name === "cacheable" || soleExpression(args[name]) === name ? [] : [name];
    const nearby = ["vars", "defaults"].flatMap((part) => Object.keys(variablesAt(join(step.unit.folder, part))));
    return nearby.filter((one) => patternOf(name).test(one));
  });
}

/** The files that an `include_vars` may read. In doubt, all of vars/. */
export function candidatesOf(step: Step): string[] {
  const all = (): string[] => filesIn(join(step.unit.folder, "vars")).filter((path) => !/\/vars\/main\b/.test(path));
  return unlessItStays(() => {
    const terms = searchOf(step);
    const names = (terms === undefined ? namesOf(step) : firstFoundNames(terms).names).map(fromOwnFolder);
    return names.flatMap((name) => (soleExpression(name) ? all() : [...findMatches(name, placesOf(step)).values()]));
  }, all);
}

/**
 * Roles let users override their variables for each system so: `include_vars` reads a file under a name, and `set_fact`
 * copies each key that is not defined yet. That is a file of defaults. Given the second task, this is the first.
 */
export function fallbacksFor(step: Step): Step | undefined {
  const { task, unit } = step;
  const [kind, terms] = termsOf(task) ?? [];
  const pairs = Object.entries(task.args).map((pair) => pair.map(soleExpression).join("="));
  const isCopy = task.module === "set_fact" && kind === "dict" && pairs.join() === "item.key=item.value";
  const isGuarded = /^not ?lookup\('(?:ansible\.builtin\.)?varnames', ?'\^' ?[+~] ?item\.key ?[+~] ?'\$'\)$/.test(
    str(task.keys.when ?? "").replaceAll('"', "'"),
  );
  const source = isCopy && isGuarded ? unit.steps[unit.steps.indexOf(step) - 1] : undefined;
  return source?.task.module === "include_vars" && source.task.args.name === soleExpression(terms) ? source : undefined;
}

function includesOfFiles(step: Step): Keys[] {
  const { task, unit } = step;
  const next = unit.steps[unit.steps.indexOf(step) + 1];
  if (next && fallbacksFor(next) === step) return [];
  const other = Object.keys(task.args).find((key) => key !== "file" && key !== "dir");
  if (other) stay(`its ${other} has no equal here`);
  return pathsOf(step).map((vars) => ({ vars }));
}

function pathsOf(step: Step): string[] {
  const terms = searchOf(step);
  if (terms !== undefined) return [`{{ lookup(${firstFound(terms, "vars")}) }}`];
  return namesOf(step).map((written) => {
    const name = fromOwnFolder(written);
    if (soleExpression(name)) return `{{ lookup('first_found', ${toExpression([`vars/${name}`, name])}) }}`;
    if (/^(?:[/~]|\{\{ *(?:playbook_dir|inventory_dir))/.test(name)) return name;
    const place =
      placesOf(step).find((folder) => findMatches(name, [folder]).size > 0) ?? stay(`no file is found for ${written}`);
    return [relative(step.unit.folder, place), name].filter(Boolean).join("/");
  });
}

const placesOf = ({ unit, task }: Step): string[] => [join(unit.folder, "vars"), unit.folder, dirname(task.file)];
const fromOwnFolder = (name: string): string => name.replace(/^\{\{ *role_path *\}\}\//, "");
const writtenName = ({ task }: Step): string =>
  str(task.args.file ?? task.args.dir ?? task.freeForm ?? stay("it names no file"));

function namesOf(step: Step): string[] {
  const name = writtenName(step);
  const { loop } = step;
  if (!loop) return [name];
  return Array.isArray(loop.items) && soleExpression(name) === loop.as
    ? loop.items.map(str)
    : stay("it reads files in a loop");
}

/** The terms of `with_first_found`, or of that look-up where the task's own variable holds them. */
function searchOf(step: Step): Value | undefined {
  const sole = soleExpression(writtenName(step)) ?? "";
  const [kind, terms] = termsOf(step.task) ?? [];
  if (kind === "first_found")
    return sole === step.loop?.as ? terms : stay("it alters the name that with_first_found gives");
  const call = sole === step.loop?.as ? (soleExpression(step.loop.items) ?? "") : sole;
  const [, name, ignores] =
    /^(?:lookup|query|q)\( ?["'](?:ansible\.builtin\.)?first_found["'], ?(\w+)(, ?errors=["']ignore["'])? ?\)$/.exec(
      call,
    ) ?? [];
  const own = name === undefined ? undefined : step.vars[name];
  if (own === undefined || !ignores) return own;
  return dictOf({ ...(own instanceof Dict ? keysOf(own) : { files: own }), skip: true });
}
