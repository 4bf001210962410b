// Which handlers a task sets off, and the script that runs them.

import { str } from "../../python/index.js";
import { placeOf, type Step, stay, TASK_INCLUDES, unlessItStays } from "../model.js";
import { itemsExpression } from "../read/loops.js";
import { allOf, operand, piecesOf, toExpression } from "../text/expressions.js";
import { flagOf, isTemplated, listOf } from "../text/values.js";
import { alwaysChanges, commandOf, isIdle } from "./commands.js";

/** A handler that runs, on one of these sets of conditions. */
export interface Call {
  handler: Step;
  routes: string[][];
}

/** `handlers` are those of the play, in the order in which Ansible loads them. `check` throws for one that must stay. */
export function callsOf(step: Step, handlers: Step[], check: (handler: Step) => void): Call[] {
  const rule = step.task.keys.changed_when;
  if (noticesOf(step).length === 0 || flagOf(rule) === false) return [];
  if (rule !== undefined && !flagOf(rule)) stay("whether it notifies depends on its changed_when");
  const calls: Call[] = [];
  const follow = (from: Step, route: string[], path: Step[]): void => {
    for (const handler of noticesOf(from).flatMap((notice) => listenersOf(notice, handlers))) {
      if (path.includes(handler) || isIdle(handler.task)) continue;
      const when = [...route, ...handler.when.map(({ text }) => text)];
      const notifies = unlessItStays(
        () => {
          check(handler);
          commandOf(handler, false);
          return noticesOf(handler).length > 0 && alwaysChanges(handler);
        },
        (reason) => stay(`its handler at ${placeOf(handler.task)} stays: ${reason}`),
      );
      calls.push({ handler, routes: [when] });
      if (notifies) follow(handler, when, [...path, handler]);
    }
  };
  follow(step, [], []);
  return mergeCalls(calls, handlers);
}

/** Each handler once, in the order of their definitions, but after those that notify it. */
export function mergeCalls(calls: Call[], handlers: Step[]): Call[] {
  const all = [...new Set(calls.map(({ handler }) => handler))].sort(
    (a, b) => handlers.indexOf(a) - handlers.indexOf(b),
  );
  const waits = (handler: Step): boolean =>
    all.some(
      (other) => other !== handler && noticesOf(other).some((notice) => answers(handler.within ?? handler, notice)),
    );
  const merged: Call[] = [];
  while (all.length > 0) {
    const [handler] = all.splice(
      Math.max(
        0,
        all.findIndex((one) => !waits(one)),
      ),
      1,
    );
    merged.push({ handler, routes: calls.filter((call) => call.handler === handler).flatMap(({ routes }) => routes) });
  }
  return merged;
}

export function scriptOf(calls: Call[]): string {
  const lines = calls.flatMap(({ handler, routes }) => {
    const { loop, vars } = handler;
    const choices = [...new Set(routes.map(allOf))];
    const condition = choices.length === 1 ? choices[0] : choices.map(operand).join(" or ");
    let body = commandOf(handler, calls.length === 1 && !loop);
    if (!choices.includes("true")) body = [`{% if ${condition} %}`, ...body, "{% endif %}"];
    const used = Object.entries(vars).filter(([name]) => body.some((line) => line.includes(name)));
    if (used.length > 0)
      body = [
        `{% with ${used.map(([name, value]) => `${name} = ${toExpression(value)}`).join(", ")} %}`,
        ...body,
        "{% endwith %}",
      ];
    return loop ? [`{% for ${loop.as} in ${itemsExpression(loop)} %}`, ...body, "{% endfor %}"] : body;
  });
  const [{ handler }] = calls;
  const hasSteps = Object.keys(handler.task.args).some((key) => /^(?:enabled$|masked$|daemon[-_])/.test(key));
  const isOneCommand = calls.length === 1 && !handler.loop && !hasSteps;
  // Jinja drops the line break after a tag, which here may end a command.
  const script = lines.join("\n").replaceAll("{% endfilter %}\n", "{% endfilter +%}\n");
  return isOneCommand || lines.length === 1 ? script : `set -e\n${script}`;
}

export function noticesOf({ inherited }: Step): string[] {
  return listOf(inherited.notify).map(str);
}

/** The last handler of that name, and all that listen to it. One that includes a file stands for its tasks. */
function listenersOf(notice: string, handlers: Step[]): Step[] {
  const heads = handlers.filter(
    (handler) => !handler.within && handler.task.module !== "import_tasks" && answers(handler, notice),
  );
  const latest = heads.filter(
    (head) => !head.task.name || heads.findLast(({ task }) => task.name === head.task.name)?.task === head.task,
  );
  if (latest.length === 0)
    stay(
      isTemplated(notice) ? "the name of its handler comes from a variable" : `its handler "${notice}" is not found`,
    );
  return latest.flatMap((head) => {
    if (!TASK_INCLUDES.includes(head.task.module) || head.obstacle) return [head];
    return handlers.filter(
      ({ within, task, obstacle }) => within === head && (obstacle || !TASK_INCLUDES.includes(task.module)),
    );
  });
}

export function answers({ task, unit }: Step, notice: string): boolean {
  const names = task.name === undefined ? [] : [task.name, `${unit.name} : ${task.name}`];
  const spelt = (name: string): string => JSON.stringify(piecesOf(name) ?? name);
  return [...names, ...listOf(task.keys.listen).map(str)].some(
    (name) => name === notice || (isTemplated(notice) && spelt(name) === spelt(notice)),
  );
}
