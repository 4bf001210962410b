// Puts each task in one of `converted` and `left`.

import { join } from "node:path";
import { TmplError } from "../common/index.js";
import { isIdle } from "./convert/commands.js";
import { answers, noticesOf } from "./convert/handlers.js";
import type { Judgement } from "./judge/index.js";
import { type Step, TASK_INCLUDES, type Task, type Unit } from "./model.js";
import { filesIn } from "./read/files.js";
import type { Reader } from "./read/reader.js";
import { flattened } from "./read/tasks.js";
import type { Imported } from "./types.js";

/** `overruled` gives a reason for the units whose `tmpl.yaml` is not ours. */
export function tally(
  judgement: Judgement,
  unreached: Task[],
  overruled: (unit: Unit) => string | undefined,
): Pick<Imported, "converted" | "left"> {
  const reasons = new Map<Task, string | undefined>();
  const steps = judgement.units.flatMap((unit) => unit.steps);
  const live = steps.filter((step) => judgement.converts(step) && !overruled(step.unit));
  const called = new Set(
    live
      .flatMap((step) => judgement.calls.get(step) ?? [])
      .flatMap(({ handler }) => [handler.task, handler.within?.task]),
  );
  const notices = [...new Set(steps.flatMap(noticesOf))];
  for (const unit of judgement.units) {
    // An item of `roles` is no task, and is named only if it stays.
    for (const { task } of unit.steps.filter((step) => step.task.module !== "role" || !judgement.converts(step))) {
      reasons.set(task, judgement.left.get(task) ?? overruled(unit));
    }
    // Of a role that only holds handlers for others, most have nothing to do with this import.
    const isOwn = unit.steps.length > 0 || judgement.runs.has(unit);
    for (const handler of unit.handlers.filter(
      (one) => isOwn || called.has(one.task) || notices.some((notice) => answers(one, notice)),
    )) {
      if (!reasons.has(handler.task))
        reasons.set(handler.task, called.has(handler.task) ? undefined : whyUnused(handler));
    }
  }
  for (const task of unreached) reasons.set(task, "no include that could be followed leads to its file");
  const all = [...reasons].sort(([a], [b]) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
  return {
    converted: all.flatMap(([{ file, line, module }, reason]) => (reason === undefined ? { file, line, module } : [])),
    left: all.flatMap(([{ file, line, module }, reason]) =>
      reason === undefined ? [] : { file, line, module, reason },
    ),
  };
}

function whyUnused({ task, obstacle }: Step): string | undefined {
  if (TASK_INCLUDES.includes(task.module) && obstacle) return obstacle;
  if (task.module === "import_tasks") return undefined;
  return isIdle(task) ? "it changes nothing on a host" : "no converted task notifies it";
}

/** The tasks in a role's tasks/ that no step stands for. */
export function unreachedIn({ folder, steps, handlers }: Unit, reader: Reader): Task[] {
  const reached = new Set([...steps, ...handlers].map(({ task }) => task));
  const tasksOf = (file: string): Task[] => {
    try {
      return flattened(reader.tasksOf(file));
    } catch (error) {
      if (error instanceof TmplError) return [{ file, line: 1, module: "unknown", args: {}, keys: {} }];
      throw error;
    }
  };
  return filesIn(join(folder, "tasks"))
    .flatMap((file) => (/\.ya?ml$/.test(file) ? tasksOf(file) : []))
    .filter((task) => !reached.has(task));
}
