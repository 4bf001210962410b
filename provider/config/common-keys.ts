// The keys that typed entries and the maps of `include` have in common.

import { didYouMean } from "../common/index.js";
import { Dict, isList } from "../python/index.js";
import { describeKind } from "./documents.js";
import type { Field } from "./field.js";
import type { Problems } from "./problems.js";

/** The expressions that must all hold. It is `[false]` for what can never be, and so after a mistake too. */
export type Conditions = (Field | false)[];

export function readConditions(when: Field | undefined, problems: Problems): Conditions {
  const fields = when === undefined ? [] : isList(when.value) ? when.children : [when];
  const conditions = fields.flatMap((field): Conditions => {
    const { value } = field;
    if (typeof value === "boolean") return value ? [] : [false];
    if (typeof value === "string" && value.trim() !== "") return [field];
    const kind = typeof value === "string" ? "empty" : describeKind(value);
    problems.fail(
      field.place,
      `"when" must be an expression that gives true or false, or a list of them, not ${kind}.`,
    );
    return [false];
  });
  return conditions.includes(false) ? [false] : conditions;
}

/** The variables of `vars`, by name. */
export function readVariables(vars: Field | undefined, problems: Problems): Map<string, Field> {
  if (vars === undefined || vars.value === null) return new Map();
  if (vars.value instanceof Dict) return new Map(vars.children.map((field) => [field.name, field]));
  problems.fail(vars.place, `"vars" must be a map of names and values, not ${describeKind(vars.value)}.`);
  return new Map();
}

/** `hint` is what to say in place of a guess at the spelling. */
export function refuseKey(field: Field, known: string[], problems: Problems, hint?: string): void {
  const advice = hint ? ` ${hint}` : didYouMean(field.name, known) || ` The keys here are ${known.join(", ")}.`;
  problems.fail(field.keyPlace, `unknown key "${field.name}".${advice}`);
}
