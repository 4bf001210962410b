// How errors and warnings name a path and what it holds.

import { ExitCode, TmplError } from "../common/index.js";
import type { Entry, Observation, PlanContext } from "./model.js";

/** An error that names the host and the path. */
export function pathError(host: string, path: string, message: string, code: ExitCode = ExitCode.write): TmplError {
  return new TmplError(code, `${host}: ${showPath(path)}: ${message}`);
}

/** A path for a message: in quotes and escaped if it holds anything that a terminal would act on. */
export function showPath(path: string): string {
  if (!/\p{Cc}/u.test(path)) return path;
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(path).replace(/\p{Cc}/gu, escaped);
}

/** Refuses a path whose state is not known: that never counts as absent or changed. */
export function requireKnown(seen: Observation, path: string, { host }: PlanContext): void {
  if (seen.obstacle) throw pathError(host, path, seen.obstacle);
}

/** "a folder", "a FIFO" and so on. */
export function describe(entry: Entry): string {
  return `a ${entry.kind === "special" ? entry.description : entry.kind}`;
}

/** The full path of a copy, for a message. */
export function inJournal(copy: string, { inspection }: PlanContext): string {
  return showPath(`${inspection.journal}/${copy}`);
}
