// DebOps names sources and task files by look-ups, so that a project can keep its own versions in other folders.
// Where no such folder is configured, each gives the role's own file.

import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { TmplError } from "../../common/index.js";
import { readText } from "../../config/index.js";
import type { Value } from "../../python/index.js";
import { type Block, TASK_INCLUDES, type Task } from "../model.js";
import { soleExpression } from "../text/expressions.js";
import { expressionTreeOf, literalText } from "../text/trees.js";
import { filesIn, kindAt } from "./files.js";
import { flattened } from "./tasks.js";

const CALL = /^lookup\( ?["'](?:debops\.debops\.)?(template|file|task)_src["'], ?(.*)\)$/s;
const OVERRIDE = /^[^#;\n]*\b(?:template|file|task)s?[-_]paths?\b/m;
const PROJECT_FILES = ["cfg", "yml", "yaml", "json", "toml"].map((ending) => `.debops.${ending}`);

/** Rewrites the tasks in place. `base` is the playbook's folder. */
export function resolveDebOpsPaths(items: (Task | Block)[], base: string): void {
  for (const task of flattened(items)) {
    const isInclude = TASK_INCLUDES.includes(task.module);
    const usual = isInclude ? "task" : task.module === "copy" ? "file" : task.module;
    const path = pathIn(isInclude ? task.freeForm : task.args.src, usual);
    if (path === undefined || task.args.remote_src) continue;
    if (hasOverrides(base)) task.flaw ??= "DebOps is configured to look for its file in other folders";
    else if (isInclude) task.freeForm = path;
    else task.args.src = path;
  }
}

/** `usual` is the kind of file that the module finds by a relative name. */
function pathIn(value: Value | undefined, usual: string): string | undefined {
  const sole = soleExpression(value) ?? "";
  const [, kind, term] = CALL.exec(sole) ?? [];
  const call = kind ? expressionTreeOf(sole) : undefined;
  if (call?.typename !== "FunCall" || call.args.children.length !== 2) return undefined;
  const name = literalText(call.args.children[1]) ?? `{{ ${term.trim()} }}`;
  if (/^["']\w/.test(term)) return `{{ role_path }}/${kind}s/${name}`;
  return kind === usual ? name : undefined;
}

function hasOverrides(base: string): boolean {
  const projects = [...new Set([base, process.cwd()].flatMap(withParents))];
  const shared = ["/usr/lib", "/usr/local/lib", "/etc", process.env.XDG_CONFIG_HOME ?? join(homedir(), ".config")];
  const files = [
    ...projects.flatMap((folder) => PROJECT_FILES.map((name) => join(folder, name))),
    ...projects.flatMap((folder) => filesIn(join(folder, ".debops/conf.d"))),
    ...shared.flatMap((folder) => filesIn(join(folder, "debops/conf.d"))),
  ];
  try {
    return files.some((path) => kindAt(path) === "file" && OVERRIDE.test(readText(path)));
  } catch (error) {
    if (error instanceof TmplError) return true;
    throw error;
  }
}

function withParents(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withParents(dirname(folder))];
}
