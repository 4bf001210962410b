// Follows blocks, includes and roles, and lists the tasks of each role and playbook in order.

import { basename, join } from "node:path";
import { remember } from "../../common/index.js";
import { Dict, str, type Value } from "../../python/index.js";
import {
  type Block,
  type Context,
  type Keys,
  ROLE_INCLUDES,
  type Step,
  stay,
  TASK_INCLUDES,
  type Task,
  type Unit,
  unlessItStays,
} from "../model.js";
import { negated } from "../text/expressions.js";
import { isTemplated, keysOf, listOf } from "../text/values.js";
import { enter, IN_RESCUE, OUTERMOST, withParameters } from "./context.js";
import { resolveDebOpsPaths } from "./debops.js";
import { findYaml, kindAt, readYaml, type YamlFile } from "./files.js";
import { withLoop } from "./nesting.js";
import { findRole } from "./role-paths.js";
import { taskFilesOf } from "./task-files.js";
import { KEYWORDS, readTaskFile } from "./tasks.js";

const MOST_STEPS = 20_000;

/** Where steps are being added. */
export interface Walk {
  unit: Unit;
  part: "steps" | "handlers";
  /** The files that are being read, against circles. */
  open: string[];
}

export class Reader {
  readonly roles = new Map<string, Unit>();
  readonly #files = new Map<string, (Task | Block)[]>();

  /** `base` is the playbook's folder. */
  constructor(readonly base: string) {}

  role(folder: string, entrance = "main"): Unit {
    const isNew = !this.roles.has(folder);
    const unit = remember(this.roles, folder, () => newUnit(folder, basename(folder), true));
    if (unit.entrances.has(entrance)) return unit;
    unit.entrances.add(entrance);
    const context = { ...OUTERMOST, entrance };
    const walk: Walk = { unit, part: "steps", open: [] };
    const meta = findYaml(join(folder, "meta"), "main");
    const yaml = meta && readYaml(meta);
    if (yaml) this.addRoles(keysOf(yaml.value).dependencies, meta, yaml, context, walk);
    this.#addFile(findYaml(join(folder, "tasks"), entrance), context, walk);
    if (isNew) this.#addFile(findYaml(join(folder, "handlers"), "main"), OUTERMOST, { ...walk, part: "handlers" });
    return unit;
  }

  tasksOf(file: string): (Task | Block)[] {
    return remember(this.#files, file, () => {
      const items = readTaskFile(file);
      resolveDebOpsPaths(items, this.base);
      return items;
    });
  }

  /** A play's `roles`, or a role's dependencies. What is no keyword in an item is a parameter. */
  addRoles(list: Value | undefined, file: string, yaml: YamlFile, outer: Context, walk: Walk): void {
    for (const [index, item] of listOf(list).entries()) {
      const { role, ...all } = item instanceof Dict ? keysOf(item) : ({ role: item } as Keys);
      const parameters = Object.fromEntries(Object.entries(all).filter(([key]) => !KEYWORDS.has(key)));
      const line = yaml.lineOf(list ?? null, index);
      const task = { file, line, module: "role", args: { name: role ?? all.name ?? null }, keys: all };
      this.#addTask(task, withParameters(outer, parameters), walk);
    }
  }

  add(items: (Task | Block)[], outer: Context, walk: Walk): void {
    for (const item of items) {
      if (!("block" in item)) {
        this.#addTask(item, outer, walk);
        continue;
      }
      const context = enter(outer, item.keys);
      this.add(item.block, context, walk);
      this.add(item.rescue, { ...context, obstacle: IN_RESCUE }, walk);
      this.add(item.always, context, walk);
    }
  }

  #addFile(file: string | undefined, context: Context, walk: Walk): void {
    if (file && kindAt(file) === "file") this.add(this.tasksOf(file), context, { ...walk, open: [...walk.open, file] });
  }

  #addTask(task: Task, outer: Context, walk: Walk): void {
    const steps = walk.unit[walk.part];
    const base: Step = { ...enter(outer, task.keys), task, unit: walk.unit };
    base.obstacle ??= task.flaw;
    base.when = [...endings(steps, outer), ...base.when];
    const hinder = (step: Step, reason: string): Step[] => [Object.assign(step, { obstacle: step.obstacle ?? reason })];
    for (const step of unlessItStays(
      () => withLoop(base),
      (reason) => hinder(base, reason),
    )) {
      steps.push(step);
      unlessItStays<unknown>(
        () => {
          if (TASK_INCLUDES.includes(task.module)) this.#addIncluded(step, outer, walk);
          else if (ROLE_INCLUDES.includes(task.module)) this.#addRole(step);
        },
        (reason) => hinder(step, reason),
      );
    }
  }

  #addIncluded(step: Step, outer: Context, walk: Walk): void {
    const { task, unit } = step;
    if (unit[walk.part].length > MOST_STEPS) stay("its includes bring too many tasks");
    const files = taskFilesOf(step, walk.part === "steps" ? "tasks" : "handlers");
    const fresh = files.filter(({ path }) => !walk.open.includes(path));
    if (fresh.length === 0 && files.length > 0) stay("it includes a file from within that file");
    for (const { path, when } of fresh) {
      const all = [...step.when, ...when.map((text) => ({ text }))];
      if (task.module === "import_tasks") {
        this.#addFile(path, { ...step, when: all }, walk);
        continue;
      }
      // The keywords of a dynamic include are its own, but for those of `apply`.
      const judged = all.map((one) => (outer.when.includes(one) ? one : { at: step, ...one }));
      const inherited = task.module === "include" ? step.inherited : outer.inherited;
      const inner = { ...step, when: judged, inherited, within: outer.within ?? step };
      const parameters = { ...keysOf(task.keys.vars), ...(task.module === "include" && task.args) };
      this.#addFile(path, enter(withParameters(inner, parameters), keysOf(task.args.apply)), walk);
    }
  }

  #addRole(step: Step): void {
    const { task, unit } = step;
    const { name = task.args.role, tasks_from: from = "main", apply, ...options } = task.args;
    if (isTemplated([name ?? null, from])) stay("the name of its role or file is known only when it runs");
    const folder = findRole(str(name ?? ""), this.base, unit.isRole ? unit.folder : undefined);
    if (!name || !folder) stay(`the role ${str(name ?? "")} is not found`);
    const entrance = str(from).replace(/\.ya?ml$/, "");
    step.role = { unit: this.role(folder, entrance), entrance };
    if (task.module === "include_role") {
      Object.assign(step, enter(withParameters(step, keysOf(task.keys.vars)), keysOf(apply)));
    }
    const other = Object.keys(options).find((key) => key.endsWith("_from"));
    if (other) stay(`it has ${other}`);
    if (step.loop) stay("it includes a role in a loop over a variable");
  }
}

export function newUnit(folder: string, name: string, isRole: boolean): Unit {
  return { isRole, name, folder, steps: [], handlers: [], entrances: new Set(), plays: [] };
}

export function endsEarly({ module, freeForm }: Task): boolean {
  return module === "meta" && /^end_(?:play|host|role|batch)$/.test(freeForm ?? "");
}

/** What follows a `meta: end_host` or its kin runs only if that did not. */
function endings(steps: Step[], { play, entrance, when }: Context): Step["when"] {
  return steps
    .filter((step) => endsEarly(step.task) && step.play === play && step.entrance === entrance)
    .filter((step) => !when.some(({ at }) => at === step))
    .map((step) => ({
      at: step,
      text: negated(step.when.filter((one) => !when.includes(one)).map(({ text }) => text)),
    }));
}
