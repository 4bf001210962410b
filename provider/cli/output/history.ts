import type { HostHistory } from "../../fleet/types.js";
import type { RunRecord } from "../../plan/types.js";
import { ACTIONS } from "./change.js";
import type { Terminal } from "./terminal.js";
import { columnWidth, type Line, type Span } from "./text.js";

const STATUS_STYLES = { applied: "green", failed: "red", undone: "dim", open: "yellow" } as const;
const OPEN_RUN = "open: this run was interrupted, and the next write to this host will undo it.";

/** Prints a table of runs for each host. With `paths`, each run is followed by the paths that it changed. */
export function printHistory(terminal: Terminal, histories: readonly HostHistory[], { paths = false } = {}): void {
  for (const [index, { host, runs }] of histories.entries()) {
    const table = runs.length === 0 ? [["  no runs yet"]] : runTable(runs, paths);
    terminal.printLines([...(index === 0 ? [] : [[]]), [["bold", host]], ...table]);
  }
}

function runTable(runs: readonly RunRecord[], paths: boolean): Line[] {
  const width = columnWidth(["RUN", ...runs.map(({ id }) => id)], Number.POSITIVE_INFINITY);
  const start = (id: string, time: string, kind: string): string =>
    `  ${id.padEnd(width)}  ${time.padEnd(16)}  ${kind.padEnd(8)}  `;
  const rows = runs.flatMap((run): Line[] => {
    const changed = run.paths.filter(({ action }) => action !== "none");
    const status: Span = [STATUS_STYLES[run.status], run.status.padEnd(7)];
    const row = [start(run.id, formatTime(run.time), run.kind), status, " ", ...countSpans(changed)];
    return paths ? [row, ...changed.map(pathLine)] : [row];
  });
  const legend: Line[] = runs.some(({ status }) => status === "open") ? [["  ", ["yellow", OPEN_RUN]]] : [];
  return [[["dim", `${start("RUN", "TIME (UTC)", "KIND")}STATUS   FILES`]], ...rows, ...legend];
}

function countSpans(paths: RunRecord["paths"]): Span[] {
  const spans = Object.entries(ACTIONS).flatMap(([name, { sign, style }]): Span[] => {
    const count = paths.filter(({ action }) => action === name).length;
    return count === 0 ? [] : [[style, ` ${sign}${count}`]];
  });
  return spans.length === 0 ? [["dim", " none"]] : spans;
}

function pathLine({ path, action }: RunRecord["paths"][number]): Line {
  return ["    ", [ACTIONS[action].style, ACTIONS[action].sign], ` ${path}`];
}

function formatTime(time: string): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? time : date.toISOString().slice(0, 16).replace("T", " ");
}
