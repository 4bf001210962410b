// The folders that `purge` and `recursive` refuse, as far as that shows without the host.

import { realpathSync } from "node:fs";
import { homedir } from "node:os";
import { posix } from "node:path";
import { expandHome, parentsOf } from "../common/index.js";

/** `path` is normalised. `repository` is empty unless the host is this machine. */
export function explainUnsweepable(
  path: string,
  { home, repository }: { home?: string; repository: string[] },
): string | undefined {
  if (/^(?:~|\/root|\/(?:home|Users)\/[^/]+)$/.test(path)) return "it is a home";
  if (/^\/[^/]*$/.test(path)) return "it is directly under /";
  if (/^~\/\.\.(?:\/|$)/.test(path))
    return "it is above the home, so only the host can tell what it is. Write it in full";
  if (repository.length === 0) return undefined;

  const real = realPathOf(expandHome(path, home));
  const holds = (other: string): boolean => [other, ...parentsOf(other)].includes(real);
  if (holds(realPathOf(home ?? homedir()))) return "it is a home, or holds one";
  const held = repository.find((folder) => holds(realPathOf(folder)));
  return held && `it holds the repository, ${held}`;
}

/** `/srv/app/{{ name }}` must not come to mean all of /srv/app. `written` is the template of `result`. */
export function explainLostName(written: string, result: string): string | undefined {
  if (!written.includes("{{") || written.includes("{%")) return undefined;
  const namesOf = (path: string): string[] => posix.normalize(path).split("/").filter(Boolean);
  const pattern = written.replace(/\{\{.*?\}\}/gs, "\0");
  // A template at the start may stand for any number of folders, or for none.
  const isOpen = pattern.startsWith("\0");
  const isShallow = namesOf(result).length < namesOf(pattern).length - Number(isOpen);
  const isCut = isOpen && /\/\0+$/.test(pattern) && /\/\.{0,2}$/.test(result);
  return isShallow || isCut ? 'a name in its path has come out empty, or as "." or ".."' : undefined;
}

function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // What does not exist holds nothing.
    return path;
  }
}
