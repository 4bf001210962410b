// A role's services. An entry has one, so tasks that share a handler share a service, with all their handlers.

import { type Call, mergeCalls, scriptOf } from "../convert/handlers.js";
import type { Judgement } from "../judge/index.js";
import type { Step, Unit } from "../model.js";

export interface Service {
  name: string;
  reload: string;
  steps: Step[];
  /** Some of its tasks notify only a part of its handlers. */
  isWider: boolean;
}

/** `taken` has the script of each name so far, since services of one name must be equal in all roles. */
export function servicesOf(unit: Unit, judgement: Judgement, taken: Map<string, string>): Service[] {
  const callsOf = (step: Step): Call[] => (judgement.converts(step) && judgement.calls.get(step)) || [];
  const share = (one: Step, other: Step): boolean =>
    callsOf(one).some(({ handler }) => callsOf(other).some((call) => call.handler === handler));
  let groups: Step[][] = [];
  for (const step of unit.steps.filter((one) => callsOf(one).length > 0)) {
    const joined = groups.filter((group) => group.some((other) => share(step, other)));
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), step]];
  }
  return groups.map((steps) => {
    const calls = mergeCalls(steps.flatMap(callsOf), judgement.handlersFor(steps[0]));
    const reload = scriptOf(calls);
    const heads = [...new Set(calls.map(({ handler }) => handler.within ?? handler))];
    const stem = `${slug(heads[0].unit.name)}.${heads.map(({ task }) => slug(task.name ?? task.module)).join(".")}`;
    let name = stem;
    for (let count = 2; (taken.get(name) ?? reload) !== reload; count++) name = `${stem}-${count}`;
    taken.set(name, reload);
    return { name, reload, steps, isWider: steps.some((step) => callsOf(step).length < calls.length) };
  });
}

function slug(text: string): string {
  return (
    text
      .toLowerCase()
      .match(/[\p{L}\p{N}_]+/gu)
      ?.join("-") ?? "handler"
  );
}
