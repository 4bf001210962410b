// `include_vars` and `set_fact`, as items of `include`.

import { join } from "node:path";
import { str, type Value } from "../../python/index.js";
import { type Include, type Loop, type Step, stay } from "../model.js";
import { variablesAt } from "../read/files.js";
import { itemsExpression, termsOf } from "../read/loops.js";
import { allOf, patternOf, soleExpression, toExpression } from "../text/expressions.js";
import { inlined, mentions, portable } from "../text/inlining.js";
import { dictOf, isTemplated } from "../text/values.js";
import { candidatesOf, conditionsOf, includesOfFiles } from "./var-files.js";

export function includesOfSetter(step: Step): Include[] {
  const { task, unit, loop } = step;
  if (task.module === "include_vars") {
    const next = unit.steps[unit.steps.indexOf(step) + 1];
    if (next && fallbacksFor(next) === step) return [];
    const other = Object.keys(task.args).find((key) => key !== "file" && key !== "dir");
    return other ? stay(`its ${other} has no equal here`) : includesOfFiles(step, "vars");
  }
  const source = fallbacksFor(step);
  if (source) return includesOfFiles(source, "defaults");
  const { cacheable: _, ...vars } = task.args;
  if (task.freeForm || isTemplated(Object.keys(vars))) stay("the names that it sets come from variables");
  if (!loop)
    return [{ keys: { vars: inlined(dictOf(vars), step.vars), once: true }, when: conditionsOf(step, step.vars) }];
  const [first, ...others] = Object.entries(vars);
  return [
    first && others.length === 0 ? accumulated(step, loop, ...first) : stay("it sets several variables in a loop"),
  ];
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

/** `set_fact` in a loop, as one template. Each turn sees the value of the turn before. */
function accumulated(step: Step, loop: Loop, name: string, value: Value): Include {
  const { [loop.as]: _, [name]: _own, ...vars } = step.vars;
  const all = conditionsOf(step, vars);
  const first = all.findIndex((text) => mentions(text, [loop.as, name]));
  const [when, perItem] = first < 0 ? [all, []] : [all.slice(0, first), all.slice(first)];
  if (first >= 0 && step.when.slice(first).some(({ at }) => at)) stay("its include's condition reads what it sets");
  const items = portable(itemsExpression({ ...loop, items: inlined(loop.items, vars) }));
  const assignment = `{% set so_far.value = ${portable(toExpression(inlined(value, vars)))} %}`;
  const template = [
    `{% set so_far = namespace() %}{% set so_far.value = ${name} %}`,
    `{% for ${loop.as} in ${items}${perItem.length > 0 ? " | default([])" : ""} %}{% with ${name} = so_far.value %}`,
    perItem.length > 0 ? `{% if ${allOf(perItem)} %}${assignment}{% endif %}` : assignment,
    "{% endwith %}{% endfor %}{{ so_far.value }}",
  ].join("");
  return { keys: { vars: dictOf({ [name]: template }), once: true }, when };
}
