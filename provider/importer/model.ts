// What the parts of the importer share: tasks as they are written, and as they are reached.

import type { Value } from "../python/index.js";
import type { TaskPlace } from "./types.js";

export type Keys = Record<string, Value>;

/** A task, once for each place in a file. */
export interface Task extends TaskPlace {
  name?: string;
  args: Keys;
  /** What the module is given that is no `key=value`. */
  freeForm?: string;
  /** Its keywords, such as `when`. */
  keys: Keys;
  /** Why it cannot be understood. */
  flaw?: string;
}

export interface Block {
  keys: Keys;
  block: (Task | Block)[];
  rescue: (Task | Block)[];
  always: (Task | Block)[];
}

/** A role or a playbook: what gets a `tmpl.yaml`. */
export interface Unit {
  isRole: boolean;
  name: string;
  folder: string;
  steps: Step[];
  handlers: Step[];
  /** Of a role: the files of tasks/ that it is entered by. */
  entrances: Set<string>;
  plays: Play[];
}

export interface Play {
  file: string;
  line: number;
  when: string[];
  vars: Keys;
  /** Paths from the playbook's folder, which may be templates. */
  varsFiles: string[];
  prompts: string[];
  /** Variables that go with each entry and role, since other plays must not see them. */
  scoped: Keys;
}

export interface Condition {
  text: string;
  /** The include at which Ansible judges it, if not at the task itself. */
  at?: Step;
}

export interface Loop {
  items: Value;
  as: string;
  /** `items` is a map, whose items have `key` and `value`. */
  isMap?: boolean;
  /** Variables that stand for the item. */
  vars?: Keys;
}

/** What a task has from the play, blocks and includes around it, and from its own keywords. */
export interface Context {
  when: Condition[];
  vars: Keys;
  /** Those of `vars` that beat `set_fact` and `include_vars`. */
  parameters: string[];
  loop?: Loop;
  /** The keywords that are handed down, such as `become`. */
  inherited: Keys;
  /** Why nothing in here can be converted. */
  obstacle?: string;
  play?: Play;
  entrance?: string;
  /** The outermost `include_tasks` around it. */
  within?: Step;
}

/** One way in which a task is reached. */
export interface Step extends Context {
  task: Task;
  unit: Unit;
  /** The file that an include is given by the item of its loop. */
  chosen?: Value;
  /** The role that it brings in, and by which file. */
  role?: { unit: Unit; entrance: string };
}

/** An item of `include` that sets variables, with all its conditions. */
export interface Include {
  keys: Keys;
  when: string[];
}

/** A step in the order of a whole run. */
export interface Visit {
  step: Step;
  /** The steps that brought its role in, the outermost first. */
  chain: Step[];
  /** Its own conditions and theirs. */
  when: string[];
  play?: Play;
}

/** Thrown with the reason why a task stays with Ansible. */
class Stays extends Error {}

export function stay(reason: string): never {
  throw new Stays(reason);
}

/** The result, or else what `otherwise` makes of the reason. */
export function unlessItStays<Result>(work: () => Result, otherwise: (reason: string) => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof Stays) return otherwise(error.message);
    throw error;
  }
}

export const FILE_MODULES = ["template", "copy", "file"];
export const SETTERS = ["set_fact", "include_vars"];
/** `role` is an item of `roles` or `dependencies`. */
export const ROLE_INCLUDES = ["role", "import_role", "include_role"];
export const TASK_INCLUDES = ["import_tasks", "include_tasks", "include"];

/** A task's place in a reason, short and the same on every machine. */
export function placeOf({ file, line }: Pick<TaskPlace, "file" | "line">): string {
  return `${/[^/]+\/(?:tasks|handlers|meta)\/.*|[^/]+$/.exec(file)?.[0]}:${line}`;
}
