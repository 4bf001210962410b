import { ExitCode, groupBy, TmplError } from "../common/index.js";
import type { UndoItem } from "../plan/index.js";
import { mergeUndoItems } from "../plan/index.js";
import type { RunRecord, Scope } from "../plan/types.js";
import type { Summary, UndoLog } from "./entries.js";
import { recoveryWarnings } from "./explain.js";
import { keptRuns, scopeId } from "./layout.js";
import { call, type Remote, recovery, requireSuccess, runShell } from "./shell.js";

type Log = Summary | UndoLog | { run: string; emptied: true };

/** The runs of a scope, newest first. */
export async function readHistory(remote: Remote, scope: Scope): Promise<RunRecord[]> {
  const { logs } = await readLogs(remote, scope, ["runs/*/*.summary", "runs/*/emptied", "failures/*/*.summary"], false);
  return runsOf(logs).filter(({ status }, index) => status !== "failed" || index < keptRuns);
}

/** What undoes these runs, after an interrupted one has been dealt with. Throws unless each is applied. */
export async function readUndoItems(
  remote: Remote,
  scope: Scope,
  runs: string[],
  recover: boolean,
): Promise<{ items: UndoItem[]; warnings: string[] }> {
  const patterns = ["runs/*/*.summary", ...runs.map((run) => `runs/${run}/*.undo`)];
  const { logs, warnings } = await readLogs(remote, scope, patterns, recover);
  const history = runsOf(logs);
  for (const run of runs) {
    const status = history.find(({ id }) => id === run)?.status;
    if (status === "applied") continue;
    const reason = status === "undone" ? "has been undone already" : "is not among the applied runs of its journal";
    throw new TmplError(ExitCode.write, `${remote.name}: the run ${run} ${reason}. Choose one that history lists.`);
  }
  const undoLogs = logs.filter((log) => "items" in log).sort(byAge);
  return { items: mergeUndoItems(undoLogs.flatMap(({ items }) => items)), warnings };
}

async function readLogs(
  remote: Remote,
  scope: Scope,
  patterns: string[],
  recover: boolean,
): Promise<{ logs: Log[]; warnings: string[] }> {
  const lines = [...(recover ? ["recover_if_needed"] : []), call("report_logs", scopeId(scope), ...patterns)];
  const events = await runShell(remote, ["inspect", ...recovery], lines);
  requireSuccess(remote, events);
  const texts = events
    .filter(({ kind }) => kind === "logs")
    .flatMap(({ text }) => text.toString().split(/(?=^\{"run":)/m));
  const logs = texts.flatMap((text): Log | [] => {
    try {
      return JSON.parse(text);
    } catch {
      // A listing may meet a log that is being written. A rollback must not go on without one.
      if (!recover) return [];
      const message = `a log of ${scope.stack} in the journal is damaged. Restore the journal from a backup.`;
      throw new TmplError(ExitCode.write, `${remote.name}: ${message}`);
    }
  });
  return { logs, warnings: recoveryWarnings(events) };
}

function runsOf(logs: Log[]): RunRecord[] {
  const emptied = new Set(logs.filter((log) => "emptied" in log).map(({ run }) => run));
  const summaries = logs.filter((log) => "paths" in log).sort(byAge);
  const undone = new Set<string>();
  // Newest first, since a rollback that has itself been undone no longer undoes anything.
  return [...groupBy(summaries, ({ run }) => run)].reverse().map(([id, all]) => {
    const applied = all.filter(({ failed }) => !failed);
    const paths = (applied.length > 0 ? applied : all).flatMap((summary) => summary.paths);
    const status = applied.length === 0 ? "failed" : undone.has(id) ? "undone" : "applied";
    if (status === "applied") for (const run of applied.flatMap(({ undoes = [] }) => undoes)) undone.add(run);
    const [{ kind, time }] = all;
    const destroys =
      kind === "up" && emptied.has(id) && paths.every(({ action }) => action === "remove" || action === "restore");
    return { id, kind: destroys ? "destroy" : kind, time, status, paths };
  });
}

function byAge(one: Summary | UndoLog, other: Summary | UndoLog): number {
  const [first, second] = one.run === other.run ? [one.transaction, other.transaction] : [one.run, other.run];
  return first < second ? -1 : Number(first > second);
}
