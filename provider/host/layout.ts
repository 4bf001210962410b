// The names of the journal's files, relative to it. docs/journal.md describes them, and they never change.
import { posix } from "node:path";
import { sha256Of } from "../plan/index.js";
import type { Claim, Scope } from "../plan/types.js";

/** The newest that this release knows. A journal keeps format 1 until it holds more than files and their links. */
export const journalFormat = 2;
export const keptRuns = 20;

export function scopeId({ stack, host }: Scope): string {
  return shortHash(JSON.stringify([stack, host]));
}

/** Relative to `scopes`. */
export function claimFolder(claim: Claim): string {
  return `${scopeId(claim)}/claims/${shortHash(claim.resource)}`;
}

/** The file that lists a location among a claim's. */
export function claimEntry(claim: Claim, path: string, location: string): string {
  return `scopes/${claimFolder(claim)}/${pathKey(path)}.${shortHash(location)}`;
}

export function recordFile(location: string): string {
  return posix.join("paths", posix.dirname(location), "%records", posix.basename(location));
}

/** The file that says that we made a folder. */
export function madeMark(location: string): string {
  return posix.join("paths", location, "%made");
}

export function runFolder(scope: Scope, run: string): string {
  return `scopes/${scopeId(scope)}/runs/${run}`;
}

/** Stands for a declared path in the names of files and of shell variables. */
export function pathKey(path: string): string {
  return shortHash(normalizePath(path));
}

/** Without `.`, `..` or spare slashes. A `..` that leaves the home folder stays, for the host to resolve. */
export function normalizePath(path: string): string {
  const normal = path.startsWith("~/") ? `~/${posix.normalize(`./${path.slice(2)}`)}` : posix.normalize(path);
  return normal.replace(/\/$/, "");
}

function shortHash(text: string): string {
  return sha256Of(text).slice(0, 20);
}
