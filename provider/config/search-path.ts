// Finds an entry's source in the first folder that has it. Outside a role there is only the base folder.

import { accessSync, constants } from "node:fs";
import { basename, join } from "node:path";
import { didYouMean, ExitCode, resolveLocal, TmplError } from "../common/index.js";
import { isExpression, neighboursOf, type PathFinder } from "./expressions.js";
import { statusOf } from "./status.js";
import { describeSystemError } from "./text.js";

/** The folder that a path expression starts from. Where none has a match, it is the first, for the message. */
export function folderOf(
  expression: string,
  { finder, searchPath }: { finder: PathFinder; searchPath: string[] },
): string {
  if (searchPath.length === 1) return searchPath[0];
  const isThere = (folder: string): boolean =>
    statusOf(resolveLocal(folder, expression), ExitCode.mapping) !== undefined;
  const hasMatch = (folder: string): boolean => finder.finds(expression, folder);
  return searchPath.find(isExpression(expression) ? hasMatch : isThere) ?? searchPath[0];
}

/** The absolute path of one file or folder, whose name is taken as it is. */
export function findSource(name: string, kind: "file" | "folder", searchPath: string[]): string {
  const candidates = [...new Set(searchPath.map((folder) => resolveLocal(folder, name)))];
  let other: string | undefined;
  for (const path of candidates) {
    const status = statusOf(path, ExitCode.mapping);
    if (kind === "file" ? status?.isFile() : status?.isDirectory()) return requireReadable(path);
    if (status) other ??= path;
  }
  if (other) {
    const remedy = `Only "${kind === "file" ? "folder" : "file"}" can take a ${kind === "file" ? "folder" : "file"}.`;
    throw new TmplError(ExitCode.mapping, `${other} is not a ${kind === "file" ? "regular file" : kind}. ${remedy}`);
  }
  const absence =
    candidates.length === 1 ? `${candidates[0]} does not exist.` : `"${name}" is in none of ${searchPath.join(", ")}.`;
  const hint = isExpression(name)
    ? ` "src" names one ${kind}, with no wildcard. For many, use "loop".`
    : didYouMean(basename(name), candidates.flatMap(neighboursOf));
  throw new TmplError(ExitCode.mapping, absence + hint);
}

function requireReadable(path: string): string {
  try {
    accessSync(path, constants.R_OK);
    return path;
  } catch (error) {
    throw new TmplError(ExitCode.mapping, `${path}: cannot be read: ${describeSystemError(error)}.`);
  }
}

/** The folders that Ansible starts from: a role, those that included it, its tasks, and the base folder. */
export function ansibleSearchPath(roles: string[], baseDir: string): string[] {
  return [...roles, ...roles.slice(0, 1).map((role) => join(role, "tasks")), baseDir];
}
