import { exitCodeOf, messageOf } from "../../common/index.js";
import type { FailedHost, HostResult } from "../../fleet/types.js";
import type { Change } from "../../plan/types.js";
import { ACTIONS } from "./change.js";
import { type Counts, countChanges } from "./plan-data.js";
import type { Terminal } from "./terminal.js";
import { columnWidth, commas, type Line, plural, type Span, splitLines } from "./text.js";

interface ResultJson {
  host: string;
  status: HostResult["status"];
  counts?: Counts;
  note?: string;
  error?: { message: string; exitCode: number };
  reason?: string;
}

/** Prints a closing line for each host, with the whole reason under one that failed, and a total for several. */
export function printResults(terminal: Terminal, results: readonly HostResult[]): void {
  const width = columnWidth(results.map(({ host }) => host));
  const lines = results.flatMap((result) => resultLines(result, width));
  terminal.printLines(results.length > 1 ? [...lines, [], totalLine(results)] : lines);
}

/** The closing lines as data for `--json`. */
export function resultsToJson(results: readonly HostResult[]): ResultJson[] {
  return results.map((result) => {
    const { host, status } = result;
    if (status === "skipped") return { host, status, reason: result.reason };
    const counts = countChanges(result.changes ?? []);
    if (status !== "failed") return { host, status, counts, ...(result.note ? { note: result.note } : {}) };
    return { host, status, counts, error: { message: messageOf(result.error), exitCode: exitCodeOf(result.error) } };
  });
}

function resultLines(result: HostResult, width: number): Line[] {
  const name: Span = ["bold", `${result.host.padEnd(width)}  `];
  if (result.status === "skipped") return [[name, ["yellow", "skipped"], `: ${result.reason}`]];
  if (result.status !== "failed") {
    return [[name, ...countSpans(result.changes, result.status), result.note ? `; ${result.note}` : ""]];
  }
  const changes = result.changes ?? [];
  const done = changes.some(isChange) ? ["; ", ...countSpans(changes, "applied")] : [];
  return [[name, ["red", "failed"], ...done], ...reasonOf(result).map((text) => ["  ", text])];
}

/** The lines of a host's error, for a place that has named the host already. */
export function reasonOf({ host, error }: FailedHost): string[] {
  const message = messageOf(error);
  return splitLines(message.startsWith(`${host}: `) ? message.slice(host.length + 2) : message);
}

function countSpans(changes: readonly Change[], status: "planned" | "applied"): Span[] {
  const counts = countChanges(changes);
  const parts: Span[] = (["create", "update", "remove", "restore"] as const)
    .filter((action) => counts[action] > 0)
    .map((action) => {
      const words = status === "planned" ? `to ${action}` : ACTIONS[action].done;
      return [ACTIONS[action].style, `${counts[action]} ${words}`];
    });
  if (parts.length === 0) parts.push(["green", "up to date"]);
  if (counts.none > 0) parts.push(["dim", `${counts.none} unchanged`]);
  const drifted = changes.filter((change) => change.drift).length;
  return [...commas(parts), drifted === 0 ? "" : ["magenta", ` (${drifted} drifted)`]];
}

function totalLine(results: readonly HostResult[]): Line {
  const totals = { "to change": 0, changed: 0, "up to date": 0, failed: 0, skipped: 0 };
  for (const result of results) {
    if (result.status === "failed" || result.status === "skipped") totals[result.status] += 1;
    else if (!result.changes.some(isChange)) totals["up to date"] += 1;
    else totals[result.status === "planned" ? "to change" : "changed"] += 1;
  }
  const parts = Object.entries(totals)
    .filter(([, count]) => count > 0)
    .map(([words, count]): Span => (words === "failed" ? ["red", `${count} failed`] : `${count} ${words}`));
  return [["bold", `${plural(results.length, "host")}: `], ...commas(parts)];
}

function isChange(change: Change): boolean {
  return change.action !== "none";
}
