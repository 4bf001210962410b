// Variables that a task has in Ansible, and that are out of reach where we evaluate it.

import type { Value } from "../../python/index.js";
import { type Include, type Step, stay } from "../model.js";
import { asTemplate, type Tracer } from "./dependence.js";

/** `includes` are what the step has become, if it sets variables. Throws if it has to stay. */
export function checkScope(step: Step, includes: Include[] | undefined, tracer: Tracer): void {
  const { loop, play, task } = step;
  const readBy = (values: Value[]): string[] => {
    const { own, names } = tracer.trace({ ...step, loop: undefined }, values);
    return [...own, ...names];
  };
  const refuse = (name: string): never => stay(`it reads ${name} through a variable that would not see the loop`);
  if (!step.role && !includes) {
    const name = loop?.vars && readBy([loop.items]).find((one) => Object.hasOwn(loop.vars ?? {}, one));
    if (name) refuse(name);
    return;
  }
  const written = includes
    ? includes.flatMap(({ keys, when }) => [...Object.values(keys), ...when.map((text) => asTemplate({ text }))])
    : step.when.map(asTemplate);
  const read = readBy(written);
  if (loop && read.includes(loop.as)) refuse(loop.as);
  const own = read.find((name) => Object.hasOwn(step.vars, name) || Object.hasOwn(play?.scoped ?? {}, name));
  if (own) stay(`it reads ${own}, and an include has no variables of its own`);
  if (!loop || task.module !== "set_fact") return;
  const others = read.filter((name) => !Object.hasOwn(task.args, name)).map((text) => asTemplate({ text }));
  const changing = readBy(others).find((name) => Object.hasOwn(task.args, name));
  if (changing) refuse(changing);
}
