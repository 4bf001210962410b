import { homedir } from "node:os";
import { resolve } from "node:path";

/** Replaces a leading `~` with a home folder, by default this user's. */
export function expandHome(path: string, home?: string): string {
  // Not joined: behind a link, only the system knows where a `..` leads.
  return isUnderHome(path) ? (home ?? homedir()).replace(/\/+$/, "") + path.slice(1) || "/" : path;
}

export function isUnderHome(path: string): boolean {
  return path === "~" || path.startsWith("~/");
}

/** The absolute path of something on this machine that is written relative to a folder, absolute or `~/…`. */
export function resolveLocal(folder: string, path: string): string {
  return resolve(folder, expandHome(path));
}

/** The folders above a normalised path, nearest first. */
export function parentsOf(path: string): string[] {
  const parents: string[] = [];
  for (let end = path.lastIndexOf("/"); end > 0; end = path.lastIndexOf("/", end - 1)) parents.push(path.slice(0, end));
  return parents;
}

/** How a journal's folder is named. It is a folder of its own, so neither the root nor the home will do. */
export const JOURNAL_FOLDER = {
  pattern: /^~?\/(?=.*[^/.])\P{Cc}+$/u,
  expected: 'a folder below "/" or "~/" on the host',
};
