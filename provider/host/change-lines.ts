// The middle of a transaction's script: it keeps what is there, makes the new versions ready, and puts them in place.
import { groupBy } from "../common/index.js";
import type { Step } from "../plan/index.js";
import type { Content } from "../plan/types.js";
import { flushable, flushLines } from "./flush.js";
import { pathGuards, recordGuards } from "./guards.js";
import { installLines, removalLines } from "./install.js";
import { keepLines } from "./keep.js";
import { blockersAmong, depthOf } from "./shape.js";
import { stageLines } from "./stage.js";
import { stepLine } from "./steps.js";
import { copyOf, isStaged, type Operation, type Transaction } from "./transaction.js";

/** Removes the staging folders, since a service that reads whole folders must not find them. */
const unstage = "replay unstage || true";

/**
 * Files are staged beside their destinations, so folders come before that, a level at a time. Where there are none,
 * nothing changes until all is ready. `input` is what the lines read from the script's.
 */
export function changeLines(transaction: Transaction, operations: Operation[]): { lines: string[]; input: Content[] } {
  const blockers = blockersAmong(operations);
  const folders = new Set(operations.filter(comesFirst));
  const rest = operations.filter((each) => !folders.has(each) && !blockers.has(each));
  const { lines: staging, input } = stageLines(transaction, rest);
  const isSlow = input.length > 0 || rest.some(({ validate }) => validate);
  const pending = `${transaction.journal}/pending`;
  const keeping = [...keepLines(transaction), stepLine("journal", "", "put", `${pending}/installing`)];
  const kept = [...transaction.steps.flatMap((step) => keptCopies(step, transaction)), { path: pending }];
  const staged = rest.filter(isStaged).flatMap((each) => flushable(each.staged, each.target.kind));
  const installing = [...installLines(transaction, rest), unstage];

  if (folders.size + blockers.size === 0) {
    const guards = isSlow ? [...recordGuards(transaction), ...pathGuards(transaction.steps)] : [];
    return { lines: [...staging, ...guards, ...keeping, ...flushLines([...staged, ...kept]), ...installing], input };
  }
  const levels = [...groupBy(folders, depthOf)].sort(([one], [other]) => one - other);
  const lines = [
    ...keeping,
    ...flushLines(kept),
    ...levels.concat([[Infinity, []]]).flatMap(([depth, level], at) => {
      const isDue = (each: Operation): boolean => depthOf(each) <= depth && depthOf(each) > (levels[at - 1]?.[0] ?? -1);
      return [...removalLines(transaction, [...blockers].filter(isDue)), ...levelLines(transaction, level)];
    }),
    ...staging,
    ...pathGuards(rest, isSlow),
    ...flushLines(staged),
    ...installing,
  ];
  return { lines, input };
}

/** Whether it is a folder to see to before the files. One whose new mode would keep us from writing comes after. */
function comesFirst({ how, target }: Operation): boolean {
  return target.kind === "folder" && (how === "rename" || ((target.mode ?? 0) & 0o300) === 0o300);
}

function levelLines(transaction: Transaction, folders: Operation[]): string[] {
  if (folders.length === 0) return [];
  // Only the copy of a whole folder has content that must be on disk before it is in place.
  const copies = folders.filter(({ target }) => target.kind === "folder" && target.mode === undefined);
  return [
    ...stageLines(transaction, folders).lines,
    ...flushLines(copies.flatMap(({ staged }) => flushable(staged, "folder"))),
    ...installLines(transaction, folders),
    unstage,
  ];
}

function keptCopies(step: Step, transaction: Transaction): ReturnType<typeof flushable> {
  const { backup } = step;
  if (!backup?.copy || backup.kind === "folder") return [];
  return [copyOf(step, transaction), `${transaction.journal}/${backup.copy}`].flatMap((copy) =>
    flushable(copy, backup.kind),
  );
}
