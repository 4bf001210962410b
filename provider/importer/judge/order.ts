// In Ansible a variable changes as the tasks go by. Here a role's entries all see the last value that the role gives it.

import { placeOf, type Step, type Visit } from "../model.js";
import { canHold } from "../text/logic.js";
import { asTemplate, type Tracer } from "./dependence.js";

/** The step would read another value than in Ansible, if the task that sets it converts. */
interface Misreading {
  step: Step;
  reason: string;
}

/** `isEntry` tells what is evaluated at the end, and not in its turn as an include is. */
export function misreadingsIn(
  run: Visit[],
  tracer: Tracer,
  namesOf: (step: Step) => string[],
  isEntry: (step: Step) => boolean,
): Misreading[] {
  const setters = run.flatMap((visit, order) => (namesOf(visit.step).length > 0 ? { ...visit, order } : []));
  return run.flatMap((reader, order) => {
    const { step, chain } = reader;
    if (setters.length === 0 || !(isEntry(step) || step.role || namesOf(step).length > 0)) return [];
    const { names, own } = tracer.of(step);
    return setters.flatMap((setter) => {
      const isSeen = chain.every((link, depth) => setter.chain[depth] === link) || isOfPlay(setter.step);
      const name = namesOf(setter.step).find((one) => {
        if (own.has(one))
          return setter.order < order && !step.parameters.includes(one) && !onlyFillsIn(setter.step, one);
        if (setter.order < order && endsRole(one, reader, setter, tracer)) return true;
        if (!names.has(one) || setter.step === step) return false;
        if (setter.order > order) return isSeen && isEntry(step);
        return isJudgedBefore(setter.order, one, reader, run, tracer) || isShadowed(one, reader, setter.step);
      });
      if (name === undefined || !canHold([...reader.when, ...setter.when.filter((text) => !text.includes(name))]))
        return [];
      const place = placeOf(setter.step.task);
      const reason =
        setter.order > order
          ? `it reads ${name} before ${place} sets it`
          : `it would see another ${name} than in Ansible, where ${place} sets it`;
      return [{ step, reason }];
    });
  });
}

/** A play's `include_vars` becomes a file that every role sees. */
const isOfPlay = ({ unit, task }: Step): boolean => !unit.isRole && task.module === "include_vars";

function onlyFillsIn({ when }: Step, name: string): boolean {
  return when.some(({ text }) => text === `${name} is not defined` || text === `${name} is undefined`);
}

/** The condition of an `include_tasks` is judged once, before the tasks that it brings. */
function isJudgedBefore(order: number, name: string, { step, chain }: Visit, run: Visit[], tracer: Tracer): boolean {
  return step.when.some((condition) => {
    const start = condition.at ? run.findIndex((visit) => visit.step === condition.at && visit.chain === chain) : -1;
    return start >= 0 && start < order && tracer.trace(step, [asTemplate(condition)]).names.has(name);
  });
}

/** Ansible judges a role's condition anew for each of its tasks, unless it comes from `include_role`. */
function endsRole(name: string, { chain }: Visit, setter: Visit, tracer: Tracer): boolean {
  return chain.some(
    (link) => link.task.module !== "include_role" && setter.chain.includes(link) && tracer.of(link).names.has(name),
  );
}

/** A role's `vars` lose to `set_fact` and `include_vars`, but its arguments here do not. */
function isShadowed(name: string, { chain }: Visit, setter: Step): boolean {
  return (
    chain.some(({ vars, parameters }) => Object.hasOwn(vars, name) && !parameters.includes(name)) &&
    !onlyFillsIn(setter, name)
  );
}
