// Reads a scope's runs from the journal's logs.

import { ExitCode, groupBy, TmplError } from "../common/index.js";
import type { UndoItem } from "../plan/index.js";
import type { RunRecord, Scope } from "../plan/types.js";
import type { Summary, UndoLog } from "./entries.js";
import { recoveryWarnings } from "./explain.js";
import { timeOfRun } from "./ids.js";
import { keptRuns, scopeId } from "./layout.js";
import type { OpenTransaction } from "./open-transaction.js";
import { readOpenTransaction } from "./open-transaction.js";
import type { Remote, ScriptEvent } from "./shell.js";
import { call, recovery, runChecked } from "./shell.js";
import type { HostRun } from "./types.js";

type Log = Summary | UndoLog | { run: string; emptied: true };

interface Logs {
  /** Oldest first, without those of a transaction that is to be undone. */
  logs: Log[];
  /** Seconds since each run, where the host has noted its time. */
  ages: Map<string, number>;
  open?: OpenTransaction;
  warnings: string[];
}

/** The runs of a scope, newest first. */
export async function readHistory(remote: Remote, scope: Scope): Promise<HostRun[]> {
  const patterns = ["runs/*/*.summary", "runs/*/emptied", "failures/*/*.summary"];
  const { logs, ages, open } = await readLogs(remote, scope, patterns, false);
  const runs = runsOf(logs)
    .filter(({ status }, index) => status !== "failed" || index < keptRuns)
    .map((run): HostRun => ({ ...run, stands: run.status === "applied", age: ages.get(run.id) }));
  if (!open) return runs;
  const ended = runs.find(({ id }) => id === open.run);
  const paths =
    open.summary?.paths ?? open.paths.map(({ location }) => ({ path: location, action: "update" as const }));
  const begun = { id: open.run, kind: open.kind, time: open.summary?.time ?? timeOfRun(open.run), stands: false };
  const whole = {
    ...begun,
    ...ended,
    status: "open" as const,
    paths: [...(ended?.stands ? ended.paths : []), ...paths],
  };
  return [whole, ...runs.filter((run) => run !== ended)];
}

/** What undoes these runs, oldest first, after an interrupted one has been dealt with. Throws unless each is applied. */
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
  // A run's copies lie in its own folder, which moves to another scope when the stack is renamed.
  const inScope = ({ before, ...item }: UndoItem): UndoItem => ({
    ...item,
    before: before && { ...before, copy: before.copy?.replace(/^scopes\/\w+/, `scopes/${scopeId(scope)}`) },
  });
  return { items: logs.flatMap((log) => ("items" in log ? log.items.map(inScope) : [])), warnings };
}

/** The ids of the resources that this journal's remembered runs have taken a path from. */
export async function readFormerHolders(remote: Remote): Promise<Set<string>> {
  const events = await runChecked(remote, ["logs"], ["report_former_holders"]);
  const listed = events.find(({ kind }) => kind === "holders")?.text.toString() ?? "";
  return new Set([...listed.matchAll(/^"resource":"([^"]*)"/gm)].map(([, id]) => id));
}

async function readLogs(remote: Remote, scope: Scope, patterns: string[], recover: boolean): Promise<Logs> {
  const id = scopeId(scope);
  const lines = [
    recover ? "recover_if_needed" : "report_pending",
    call("report_order", id),
    call("report_logs", id, ...patterns),
  ];
  const events = await runChecked(remote, ["inspect", "logs", ...recovery], lines);
  const byKind = groupBy(events, ({ kind }) => kind);
  const open = byKind
    .get("pending")
    ?.map((event) => readOpenTransaction(event, ""))
    .find(({ committed, scopeId: own, run }) => own === id && !committed && run !== "");
  const texts = (byKind.get("logs") ?? []).flatMap(({ text }) => text.toString().split(/(?=^\{"run":)/m));
  const logs = texts.flatMap((text): Log | [] => {
    try {
      const log = JSON.parse(text);
      return open && log.transaction === open.id ? [] : log;
    } catch {
      // A listing may meet a log that is being written. A rollback must not go on without one.
      if (!recover) return [];
      const message = `a log of ${scope.stack} in the journal is damaged. Restore the journal from a backup.`;
      throw new TmplError(ExitCode.write, `${remote.name}: ${message}`);
    }
  });
  const [{ fields, text }] = byKind.get("order") as ScriptEvent[];
  const order = [...text.toString().matchAll(/^(\S+)(?: (\d+))?/gm)];
  const ages = new Map(
    order.flatMap(([, run, time]) => (time ? [[run, Number(fields[0]) - Number(time)] as const] : [])),
  );
  return {
    logs: inOrder(
      logs,
      order.map(([, run]) => run),
    ),
    ages,
    open,
    warnings: recoveryWarnings(events),
  };
}

/** In the host's order. Runs that it has not listed were made since, by a release that kept no list, so they go last. */
function inOrder(logs: Log[], listed: string[]): Log[] {
  const runs = [...new Set([...listed, ...logs.map(({ run }) => run).sort()])];
  const byRun = groupBy(logs, ({ run }) => run);
  const idOf = (log: Log): string => ("transaction" in log ? log.transaction : "");
  return runs.flatMap((run) => (byRun.get(run) ?? []).sort((one, other) => (idOf(one) < idOf(other) ? -1 : 1)));
}

function runsOf(logs: Log[]): RunRecord[] {
  const emptied = new Set(logs.filter((log) => "emptied" in log).map(({ run }) => run));
  const summaries = logs.filter((log) => "paths" in log);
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
