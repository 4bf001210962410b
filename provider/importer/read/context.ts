// How the keywords of a play, block, include or task add to those around it.

import { str, type Value } from "../../python/index.js";
import { type Condition, type Context, type Keys, stay, unlessItStays } from "../model.js";
import { soleExpression } from "../text/expressions.js";
import { flagOf, keysOf, listOf, textsIn } from "../text/values.js";

const HANDED_DOWN = ["become", "become_user", "no_log", "diff", "notify", "ignore_errors", "module_defaults"];

export const IN_RESCUE = "it is in a rescue, which runs only after a failure";
export const DELEGATED = "it has delegate_to";
const NEVER = "it has the tag never";
/** The obstacles of tasks that an ordinary run does not reach. */
export const DORMANT = [IN_RESCUE, NEVER];

export const OUTERMOST: Context = { when: [], vars: {}, parameters: [], inherited: {} };

export function enter(outer: Context, keys: Keys): Context {
  const inherited = { ...outer.inherited };
  for (const key of HANDED_DOWN) if (keys[key] !== undefined && keys[key] !== null) inherited[key] = keys[key];
  if (keys.environment) inherited.environment = [...listOf(inherited.environment), ...listOf(keys.environment)];
  const own = Object.entries(keysOf(keys.vars)).filter(([name]) => !outer.parameters.includes(name));
  const { loop, parameters, play, entrance, within } = outer;
  const vars = { ...outer.vars, ...Object.fromEntries(own) };
  const context = { when: outer.when, vars, inherited, loop, parameters, play, entrance, within };
  return unlessItStays<Context>(
    () => ({
      ...context,
      when: [...outer.when, ...conditionsOf(keys.when)],
      obstacle: outer.obstacle ?? obstacleIn(keys),
    }),
    (obstacle) => ({ ...context, obstacle }),
  );
}

export function withParameters(context: Context, vars: Keys): Context {
  return { ...context, vars: { ...context.vars, ...vars }, parameters: [...context.parameters, ...Object.keys(vars)] };
}

function conditionsOf(when: Value | undefined): Condition[] {
  return listOf(when).flatMap((item): Condition[] => {
    if (Array.isArray(item)) return conditionsOf(item);
    const written = typeof item === "boolean" ? String(item) : str(item ?? "").trim();
    const text = soleExpression(written) ?? written;
    if (/\{\{.*\}\}/s.test(text)) stay("its condition has {{ }} inside it");
    return text === "" || text === "true" ? [] : [{ text }];
  });
}

function obstacleIn(keys: Keys): string | undefined {
  const tags = textsIn(keys.tags).flatMap((tag) => tag.split(/\s*,\s*/));
  if (keys.delegate_to) return DELEGATED;
  if (keys.connection) return "it has a connection of its own";
  if (keys.run_once && flagOf(keys.run_once) !== false) return "it has run_once";
  if (keys.check_mode && flagOf(keys.check_mode) !== false) return "it runs in check mode";
  return tags.includes("never") && !tags.includes("always") ? NEVER : undefined;
}
