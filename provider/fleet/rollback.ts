import { ExitCode, TmplError } from "../common/index.js";
import { readStackState } from "../engine/index.js";
import type { HostRun } from "../host/types.js";
import { signaturesOf } from "../plan/index.js";
import type { PendingHost, Round } from "./agreement.js";
import { carryOut } from "./agreement.js";
import { onEachHost, succeeded } from "./each-host.js";
import { selectRecordedHosts } from "./recorded-hosts.js";
import { withRecovery } from "./recovery.js";
import { failures } from "./results.js";
import type { Run } from "./run.js";
import { withRun } from "./run.js";
import { orderRuns } from "./run-order.js";
import type { FleetRequest, FleetResult, HostResult, Operator } from "./types.js";
import type { Undoing } from "./undo.js";
import { resultOfUndoing, undo } from "./undo.js";

interface RollbackRequest extends FleetRequest {
  /** Undo every run after this one. Default: only the newest. */
  to?: string;
}

/** The runs to undo, once that must not be asked again: after a host has undone them, the newest run is another. */
interface Choice {
  runs?: Set<string>;
}

/** Undoes runs from the hosts' journals, and brings the state in line. */
export function rollback(request: RollbackRequest, operator: Operator): Promise<FleetResult> {
  const choice: Choice = {};
  return withRun(request, operator, (run) =>
    carryOut(run, "rollback", (failed) => planRound(run, request, choice, failed)),
  );
}

async function planRound(
  run: Run,
  { to }: RollbackRequest,
  choice: Choice,
  failed: ReadonlySet<string>,
): Promise<Round> {
  const { hosts, states } = await selectRecordedHosts(run, readStackState);
  const remaining = hosts.filter(({ name }) => !failed.has(name));
  const attempts = await onEachHost(run, "reading", remaining, (host, scope) => host.history(scope));
  const answers = succeeded(attempts);
  const unread = failures(attempts);
  if (answers.length === 0) return { results: unread, pending: [], states, apply: async () => [] };
  if (unread.length > 0 && to === undefined) {
    run.log("warning", "Not every host answered, so a newer run than this one may have been missed.");
  }
  const wasChosen = choice.runs !== undefined;
  const chosen =
    choice.runs ??
    chooseRuns(
      answers.map(({ value }) => value),
      to,
    );
  if (chosen.size === 0) choice.runs = chosen;

  const all = answers.map(({ host, value }) => {
    const undo = value.filter((each) => stands(each) && chosen.has(each.id)).map(({ id }) => id);
    return { ...host, undo, hasWork: undo.length > 0 || value.some(isOpen) };
  });
  const { results, pending } = await planUndoing(
    run,
    all.filter(({ hasWork }) => hasWork),
  );
  const idle = all
    .filter(({ hasWork }) => !hasWork)
    .map(
      ({ name: host }): HostResult =>
        wasChosen ? { host, status: "applied", changes: [] } : { host, status: "skipped", reason: "nothing to undo" },
    );
  const apply = (): Promise<HostResult[]> => {
    choice.runs = chosen;
    return undo(
      run,
      pending.map(({ host }) => host),
      states,
    );
  };
  return { results: [...results, ...unread, ...idle], pending, states, apply };
}

/** What undoing would change. */
async function planUndoing(
  run: Run,
  hosts: Undoing[],
): Promise<{ results: HostResult[]; pending: (PendingHost & { host: Undoing })[] }> {
  const attempts = await onEachHost(run, "comparing", hosts, async (host, scope, { undo }) => {
    const { changes, failures, recovery } = await host.rollback({ run: run.id, scope, undo, dryRun: true });
    return {
      ...withRecovery(changes, recovery ?? []),
      failures,
      approved: signaturesOf(changes),
      interrupted: recovery ? [host] : [],
    };
  });
  const pending = succeeded(attempts)
    .filter(({ value }) => value.failures.length === 0)
    .map(({ host, value: { approved, interrupted, recovery } }) => ({
      host: { ...host, approved: new Set(approved) },
      terms: [...host.undo, ...approved],
      interrupted,
      recovery,
    }));
  return { results: attempts.map((attempt) => resultOfUndoing(attempt, "planned")), pending };
}

function stands({ kind, stands }: HostRun): boolean {
  return kind !== "rollback" && stands;
}

function isOpen({ status }: HostRun): boolean {
  return status === "open";
}

/** Picks the newest run that still stands, or all that came after `to`. An open one is undone in any case. */
function chooseRuns(histories: HostRun[][], to: string | undefined): Set<string> {
  const standing = new Set(histories.flatMap((runs) => runs.filter(stands).map(({ id }) => id)));
  const order = orderRuns(histories).filter((id) => standing.has(id));
  if (to === undefined && order.length === 0 && !histories.flat().some(isOpen))
    throw new TmplError(ExitCode.general, "There is no run to undo on these hosts.");
  if (to === undefined || standing.has(to)) return new Set(order.slice(0, to === undefined ? 1 : order.indexOf(to)));
  const isKnown = histories.some((runs) => runs.some(({ id }) => id === to));
  const problem = isKnown ? "is not an applied run" : "is not in these hosts' history";
  throw new TmplError(ExitCode.usage, `The run ${to} ${problem}. "pulumi-tmpl history" lists them.`);
}
