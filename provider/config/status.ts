// Tells a path that is not there from one that cannot be examined. To take the second for the first would drop files.

import { lstatSync, readlinkSync, type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { type ExitCode, TmplError } from "../common/index.js";
import { describeSystemError } from "./text.js";

const LONGEST_NAME = 255;

/** What a path leads to, or `undefined` if nothing is there. A link to nothing, on the way or at the end, is an error. */
export function statusOf(path: string, exitCode: ExitCode): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    const problem = explainFailure(path, error as NodeJS.ErrnoException);
    if (problem !== undefined) throw new TmplError(exitCode, problem);
    return undefined;
  }
}

/** Whether the path is a regular file, or a link to one. It fails as `statusOf` does. */
export function isFile(path: string, exitCode: ExitCode): boolean {
  return statusOf(path, exitCode)?.isFile() ?? false;
}

/** Names the link or folder that is in the way, which may lie far above the path. */
function explainFailure(path: string, error: NodeJS.ErrnoException): string | undefined {
  const isAbsent = error.code === "ENOENT" || error.code === "ENOTDIR" || isImpossible(path);
  const last = lastVisible(path);
  const reason = describeSystemError(error);
  if (canSee(last, statSync) || !canSee(last, readlinkSync)) {
    if (isAbsent) return undefined;
    return error.code === "EACCES" ? `${last}: cannot be entered: ${reason}.` : `${path}: cannot be read: ${reason}.`;
  }
  const link = `${last}: cannot be read: it is a link to ${readlinkSync(last)}`;
  return isAbsent ? `${link}, which does not exist.` : `${link}: ${reason}.`;
}

function lastVisible(path: string): string {
  return canSee(path, lstatSync) || dirname(path) === path ? path : lastVisible(dirname(path));
}

function canSee(path: string, look: (path: string) => unknown): boolean {
  try {
    return Boolean(look(path));
  } catch {
    return false;
  }
}

/** A template may compute a name that no file can have. */
function isImpossible(path: string): boolean {
  return path.includes("\0") || path.split("/").some((name) => Buffer.byteLength(name) > LONGEST_NAME);
}
