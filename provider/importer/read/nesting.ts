// Gives a step its loop. An entry has one loop and an include none, so the others are unrolled or joined.

import { type Keys, type Loop, SETTERS, type Step, stay } from "../model.js";
import { allOf, soleExpression } from "../text/expressions.js";
import { inlined, mentions, portable } from "../text/inlining.js";
import { withParameters } from "./context.js";
import { itemsExpression, loopOf, termsOf } from "./loops.js";

/** An include over a written list gives a step for each item, as does such a loop inside another. */
export function withLoop(step: Step): Step[] {
  const { task, unit, loop: outer } = step;
  if (outer && SETTERS.includes(task.module)) stay("it sets variables inside an include's loop over a variable");
  const isInclude = /^(?:include|import)(?!_vars)/.test(task.module);
  if (isInclude && termsOf(task)?.[0] === "first_found") return [step];
  const own = loopOf(task);
  if (!own) return [step];
  if (outer && namesOf(own).some((name) => namesOf(outer).includes(name)))
    stay("its loop has the same variable as that of an include around it");
  if ((isInclude || outer) && Array.isArray(own.items)) {
    const isNamedByItem = soleExpression(task.args.file ?? task.freeForm) === own.as;
    return own.items.map((item) => ({
      ...step,
      ...withParameters(step, { [own.as]: item }),
      ...(isNamedByItem && { chosen: item }),
    }));
  }
  const loop = outer ? joined(outer, own, step) : own;
  return [{ ...withParameters(step, { ...own.vars, ...loop.vars }), task, unit, loop }];
}

const namesOf = ({ as, vars = {} }: Loop): string[] => [as, ...Object.keys(vars)];

/** One loop over the pairs of both. The inner list need not exist where a condition is false. */
function joined(outer: Loop, inner: Loop, { when, vars, parameters }: Step): Loop {
  const given: Keys = Object.fromEntries(parameters.flatMap((name) => (name === outer.as ? [] : [[name, vars[name]]])));
  const conditions = when.map(({ text }) => text);
  const end = conditions.findIndex((text) => mentions(text, [...namesOf(inner), ...Object.keys(vars)]));
  const guards = end < 0 ? conditions : conditions.slice(0, end);
  const [outers, inners] = [outer, { ...inner, items: inlined(inner.items, given) }].map((loop) =>
    portable(itemsExpression(loop)),
  );
  const as = `${outer.as}_and_${inner.as}`;
  const items = [
    `{% set ${as}s = [] %}`,
    `{% for ${outer.as} in ${outers}${guards.length > 0 ? ` if ${allOf(guards)}` : ""} %}`,
    `{% for ${inner.as} in ${inners}${end < 0 ? "" : " | default([])"} %}`,
    `{% set _ = ${as}s.append([${outer.as}, ${inner.as}]) %}`,
    `{% endfor %}{% endfor %}{{ ${as}s }}`,
  ].join("");
  return { items, as, vars: { [outer.as]: `{{ ${as}[0] }}`, [inner.as]: `{{ ${as}[1] }}` } };
}
