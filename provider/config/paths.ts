import { statSync } from "node:fs";
import { homedir } from "node:os";
import { posix, resolve } from "node:path";

/** Replaces a leading `~` with a home folder, by default this user's. */
export function expandHome(path: string, home?: string): string {
  return isUnderHome(path) ? posix.join(home ?? homedir(), path.slice(1)) : path;
}

export function isUnderHome(path: string): boolean {
  return path === "~" || path.startsWith("~/");
}

/** The absolute path of something on this machine that is written relative to a folder, absolute or `~/…`. */
export function resolveLocal(folder: string, path: string): string {
  return resolve(folder, expandHome(path));
}

/** A normalised path on the target, where `~` stays as it is, since only the target knows its home. */
export function resolveOnTarget(folder: string, path: string): string {
  const whole = isUnderHome(path) || path.startsWith("/") ? path : `${folder}/${path}`;
  if (!isUnderHome(whole)) return posix.resolve(whole);
  const belowHome = posix.normalize(`.${whole.slice(1)}`).replace(/\/$/, "");
  return belowHome === "." ? "~" : `~/${belowHome}`;
}

/** Whether the path is a regular file, or a link to one. */
export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The folders above a normalised path, nearest first. */
export function parentsOf(path: string): string[] {
  const parents: string[] = [];
  for (let end = path.lastIndexOf("/"); end > 0; end = path.lastIndexOf("/", end - 1)) parents.push(path.slice(0, end));
  return parents;
}
