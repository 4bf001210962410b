// Roles often offer an argument that few use: `setype: "{{ item.setype | default(omit) }}"`. Such a task converts, and its
// entry is an error wherever the argument is given after all.

import { str, type Value } from "../../python/index.js";
import type { Step } from "../model.js";
import { allOf, operand, soleExpression } from "../text/expressions.js";
import { isTemplated } from "../text/values.js";
import type { Entry } from "./attributes.js";

const WITHOUT_EQUAL = /^(?:se(?:level|role|type|user)|attr(?:ibutes)?|checksum|recurse|(?:access|modification)_time)$/;

export function withoutUnused(
  step: Step,
  spellings: (text: string) => string[],
  convert: (step: Step) => Entry[],
): Entry[] {
  const { args } = step.task;
  const unused = Object.keys(args).filter(
    (key) => WITHOUT_EQUAL.test(key) && optionalIn(args[key]) && spellings(str(args[key])).every(isTemplated),
  );
  if (unused.length === 0) return convert(step);
  const absent = allOf(unused.map((key) => `${optionalIn(args[key])} is undefined`));
  const guard = orError(absent, `${unused.join(", ")}: not imported.`);
  const others = Object.fromEntries(Object.entries(args).filter(([key]) => !unused.includes(key)));
  const entries = convert({ ...step, task: { ...step.task, args: others } });
  return entries.map((entry) => ({ ...entry, when: [...(entry.when ?? []), guard] }));
}

/** The `x` of `{{ x | default(omit) }}`. */
export function optionalIn(value: Value | undefined): string | undefined {
  const [, given] = /^(.*?) ?\| ?d(?:efault)?\(omit\)$/s.exec(soleExpression(value) ?? "") ?? [];
  return given !== undefined && operand(given) === given ? given : undefined;
}

/** A condition that holds, or else fails with the message. */
export function orError(condition: string, message: string): string {
  return `${condition} or undef() | mandatory('${message}')`;
}
