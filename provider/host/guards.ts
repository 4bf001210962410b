// The lines of a transaction's script that check, under the lock, what its plan took for granted.
import { posix } from "node:path";
import { parentsOf } from "../common/index.js";
import type { Observation, Step } from "../plan/index.js";
import { sha256Of } from "../plan/index.js";
import { recordFile } from "./layout.js";
import { chunks } from "./shell.js";
import { isExposed, stepLine } from "./steps.js";
import { hasWork, type Transaction } from "./transaction.js";

type Expectation = [path: string, text: string];

/** Absolute paths are safe only as long as the folders on the way stay closed to other users. */
export function closedLines(transaction: Transaction): string[] {
  const touched = transaction.steps.filter((step) => step.backup && !isExposed(step, transaction));
  return chunks(new Set(touched.map(({ seen }) => posix.dirname(seen.location)))).map((folders) => {
    const above = new Set([...folders.flatMap(parentsOf), "/"]);
    return stepLine("guard", "", "stay_closed", folders.length, ...folders, ...above);
  });
}

/** Checks that the records are as they were seen. */
export function recordGuards({ steps, journal }: Transaction): string[] {
  const records = steps
    .filter((step) => hasWork(step) && !step.seen.isBehind)
    .flatMap(({ seen: { location, fingerprint, formerly } }) => [
      { location, record: fingerprint.record },
      ...(formerly ? [formerly] : []),
    ])
    .map(({ location, record }) => ({ file: `${journal}/${recordFile(location)}`, record }));
  return [
    ...absenceLines(records.flatMap(({ file, record }) => (record === undefined ? file : []))),
    ...digestLines(
      records.flatMap(({ file, record }): Expectation[] => (record === undefined ? [] : [[file, sha256Of(record)]])),
    ),
  ];
}

/** Checks that the paths are as they were seen. Content is checked when it is copied, and here too with `again`. */
export function pathGuards(steps: Step[], again = false): string[] {
  const all = steps.filter(({ backup, seen }) => backup && !seen.isBehind).map(({ seen }) => seen);
  const present = all.filter(({ fingerprint }) => fingerprint.stat !== undefined);
  const isFolder = ({ actual }: Observation): boolean => actual.kind === "folder";
  return [
    ...absenceLines(all.flatMap(({ location, fingerprint }) => (fingerprint.stat === undefined ? location : []))),
    ...comparisons(
      "have_stats",
      present.filter((seen) => !isFolder(seen)).map((seen) => [seen.location, `${seen.fingerprint.stat}`]),
    ),
    ...comparisons(
      "are_folders",
      present.filter(isFolder).map((seen) => [seen.location, folderPrint(seen)]),
    ),
    ...digestLines(
      all.flatMap(({ location, actual }): Expectation[] =>
        again && actual.kind === "file" ? [[location, actual.sha256]] : [],
      ),
    ),
  ];
}

/** A folder's mode, owner, group and inode. Its size and links change with what it holds. */
export function folderPrint({ fingerprint }: Observation): string {
  const [, mode, uid, gid, , inode] = `${fingerprint.stat}`.split(":");
  return [mode, uid, gid, inode].join(":");
}

function absenceLines(paths: string[]): string[] {
  return chunks(paths).map((chunk) => stepLine("guard", "", "are_absent", ...chunk));
}

function digestLines(digests: Expectation[]): string[] {
  return comparisons(
    "have_digests",
    digests.map(([path, digest]) => [path, `${digest} `]),
    "",
  );
}

function comparisons(command: string, expected: Expectation[], separator = "\n"): string[] {
  return chunks(expected).map((chunk) =>
    stepLine("guard", "", command, chunk.map(([, text]) => text).join(separator), ...chunk.map(([path]) => path)),
  );
}
