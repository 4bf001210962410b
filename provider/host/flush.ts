// The lines of a transaction's script that write its changes through to the disk.

import { posix } from "node:path";
import type { Entry } from "../plan/index.js";
import { chunks } from "./shell.js";
import { stepLine } from "./steps.js";

/** Each path is a wait for the disk. Beyond this many, one wait for their whole file system is shorter. */
const flushLimit = 24;

interface Flushable {
  path: string;
  /** Its whole file system is flushed, as for a folder with all that it holds. */
  whole?: boolean;
  isFile?: boolean;
}

/** The steps that make paths durable. */
export function flushLines(items: Flushable[]): string[] {
  const paths = new Set(items.map(({ path }) => path));
  if (paths.size <= flushLimit && !items.some(({ whole }) => whole)) {
    return chunks(paths).map((chunk) => stepLine("flush", "", "flush", ...chunk));
  }
  const folders = new Set(items.filter(({ isFile }) => !isFile).map(({ path }) => path));
  return chunks(folders).map((chunk) => stepLine("flush", "", "flush_file_systems", ...chunk));
}

/** What to flush for a path of that kind. A link or a removal is durable with its folder. */
export function flushable(path: string | undefined, kind: Entry["kind"] | undefined): Flushable[] {
  if (path === undefined) return [];
  return [
    { path: posix.dirname(path), whole: kind === "folder" },
    ...(kind === "file" ? [{ path, isFile: true }] : []),
  ];
}
