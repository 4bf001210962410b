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

/** Whether a normalised path is that folder, or lies below it. The root must be given as "". */
export function isWithin(path: string, folder: string): boolean {
  return `${path}/`.startsWith(`${folder}/`);
}

/** Whether a user's home is guarded as one: root's and people's are. A service's, such as /var/www, is any folder. */
export function hasRealHome(uid: number): boolean {
  return uid === 0 || (uid >= 1000 && uid < 60000);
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
