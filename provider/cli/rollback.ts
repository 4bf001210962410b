import { ExitCode, TmplError } from "../errors.js";
import type { RunRecord } from "../plan/types.js";
import { readStackState } from "./engine/stack-state.js";
import { survivingInterrupt } from "./fleet/apply.js";
import { approve, conclude, plansOf } from "./fleet/conclude.js";
import { failures, fleetAction, onEachHost, succeeded } from "./fleet/context.js";
import { selectRecordedHosts } from "./fleet/hosts.js";
import { planUndo, undo } from "./fleet/undo.js";
import { type HostResult, plural } from "./output/index.js";

export const run = fleetAction(async (context) => {
  const hosts = await selectRecordedHosts(context, readStackState);
  const attempts = await onEachHost(context, "Reading", hosts, (host, scope) => host.history(scope));
  const histories = succeeded(attempts);
  const unread = failures(attempts);
  if (histories.length === 0) return conclude(context, [], unread);
  if (unread.length > 0 && context.flags.to === undefined) {
    context.terminal.log("warning", "Not every host answered, so a newer run than this one may have been missed.");
  }

  const isChosen = chooseRuns(
    histories.flatMap(({ value }) => value),
    context.flags.to,
  );
  const all = histories.map(({ host, value }) => ({ ...host, undo: value.filter(isChosen).map(({ id }) => id) }));
  const involved = all.filter((host) => host.undo.length > 0);
  const others = all
    .filter((host) => host.undo.length === 0)
    .map(({ name }): HostResult => ({ host: name, status: "skipped", reason: "nothing to undo" }));

  const planned = await planUndo(context, involved);
  const plans = plansOf(planned);
  const ready = involved.filter((_host, index) => planned[index].status === "planned");
  const refused = planned.filter(({ status }) => status === "failed");
  if (ready.length === 0) return conclude(context, [], [...refused, ...unread, ...others]);
  if (!(await approve(context, plans, `Roll back ${plural(ready.length, "host")}?`))) return ExitCode.general;
  const undone = await survivingInterrupt(() => undo(context, ready));
  return conclude(context, plans, [...undone, ...refused, ...unread, ...others], { run: context.run });
});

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
