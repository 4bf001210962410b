import { ExitCode, TmplError } from "../common/index.js";
import { readStackState } from "../engine/index.js";
import type { RunRecord } from "../plan/types.js";
import { onEachHost, succeeded } from "./each-host.js";
import { failures, plansOf } from "./results.js";
import { withRun } from "./run.js";
import { selectRecordedHosts } from "./selection.js";
import type { FleetRequest, FleetResult, HostResult, Operator } from "./types.js";
import { planUndo, undo } from "./undo.js";

export interface RollbackRequest extends FleetRequest {
  /** Undo every run after this one. Default: only the newest. */
  to?: string;
}

/** Undoes runs from the hosts' journals, and brings the state in line. */
export function rollback(request: RollbackRequest, operator: Operator): Promise<FleetResult> {
  return withRun(request, operator, async (run) => {
    const hosts = await selectRecordedHosts(run, readStackState);
    const attempts = await onEachHost(run, "reading", hosts, (host, scope) => host.history(scope));
    const histories = succeeded(attempts);
    const unread = failures(attempts);
    if (histories.length === 0) return { plans: [], hosts: unread };
    if (unread.length > 0 && request.to === undefined) {
      run.log("warning", "Not every host answered, so a newer run than this one may have been missed.");
    }

    const isChosen = chooseRuns(
      histories.flatMap(({ value }) => value),
      request.to,
    );
    const all = histories.map(({ host, value }) => ({ ...host, undo: value.filter(isChosen).map(({ id }) => id) }));
    const involved = all.filter((host) => host.undo.length > 0);
    const others = all
      .filter((host) => host.undo.length === 0)
      .map(({ name }): HostResult => ({ host: name, status: "skipped", reason: "nothing to undo" }));

    const planned = await planUndo(run, involved);
    const plans = plansOf(planned);
    const ready = involved.filter((_host, index) => planned[index].status === "planned");
    const rest = [...planned.filter(({ status }) => status === "failed"), ...unread, ...others];
    if (ready.length === 0) return { plans: [], hosts: rest };
    const failed = rest.filter((result) => result.status === "failed");
    if (!(await operator.approve({ action: "rollback", plans, hosts: ready.map(({ name }) => name), failed }))) {
      return { plans, hosts: [], ending: "declined" };
    }
    return { plans, hosts: [...(await operator.shield(() => undo(run, ready))), ...rest], run: run.id };
  });
}

/** Picks the newest run that still stands, or all that came after `to`. */
function chooseRuns(runs: RunRecord[], to: string | undefined): (run: RunRecord) => boolean {
  const stands = ({ kind, status }: RunRecord): boolean => kind !== "rollback" && status === "applied";
  if (to === undefined) {
    const newest = runs
      .filter(stands)
      .map(({ id }) => id)
      .sort()
      .at(-1);
    if (newest === undefined) throw new TmplError(ExitCode.general, "There is no run to undo on these hosts.");
    return (run) => stands(run) && run.id === newest;
  }
  const goal = runs.filter(({ id }) => id === to);
  if (goal.some(stands)) return (run) => stands(run) && run.id > to;
  const problem = goal.length === 0 ? "is not in these hosts' history" : "is not an applied run";
  throw new TmplError(ExitCode.usage, `The run ${to} ${problem}. "pulumi-tmpl history" lists them.`);
}
