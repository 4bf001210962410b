import type * as Diff from "diff";

// The search is quadratic in the number of edits. Past this a file is rewritten, and reads better shown that way.
const MOST_EDITS = 600;
const NO_NEWLINE = "\\ No newline at end of file";

/** The hunks of a unified diff, a line each, as patch(1) reads them. */
export function unifiedDiff(before: string, after: string): string[] {
  if (before === after) return [];
  const hunks = (before !== "" && after !== "" && findHunks(before, after)) || [replaceAll(before, after)];
  return hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
}

function findHunks(before: string, after: string): Diff.StructuredPatchHunk[] | undefined {
  // Loaded late: a run with nothing to change, or with only new files, never needs it.
  const { structuredPatch } = require("diff") as typeof Diff;
  return structuredPatch("", "", before, after, "", "", { context: 3, maxEditLength: MOST_EDITS })?.hunks;
}

function replaceAll(before: string, after: string): Diff.StructuredPatchHunk {
  const [removed, added] = [markLines("-", before), markLines("+", after)];
  const count = (lines: string[]): number => lines.length - (lines.at(-1) === NO_NEWLINE ? 1 : 0);
  return { oldStart: 1, oldLines: count(removed), newStart: 1, newLines: count(added), lines: removed.concat(added) };
}

function markLines(sign: string, text: string): string[] {
  const lines = text.split("\n").map((line) => sign + line);
  return lines.at(-1) === sign ? lines.slice(0, -1) : [...lines, NO_NEWLINE];
}

function range(start: number, count: number): string {
  return count === 1 ? `${start}` : `${count === 0 ? start - 1 : start},${count}`;
}
