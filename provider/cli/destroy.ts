import { ExitCode } from "../errors.js";
import { destroy } from "./engine/operations.js";
import { readStackState, requireOnlyFleet } from "./engine/stack-state.js";
import { applyToStack, type Pending, type StackJob, skipHosts, survivingInterrupt } from "./fleet/apply.js";
import { approve, conclude, plansOf } from "./fleet/conclude.js";
import { byStack, type Context, fleetAction, onEachHost } from "./fleet/context.js";
import { selectRecordedHosts } from "./fleet/hosts.js";
import { plannedResult } from "./fleet/inspect.js";
import { recordedOn, targetsOf } from "./fleet/work.js";
import { exitCodeOf, type HostResult, Progress, plural } from "./output/index.js";

export const run = fleetAction(async (context) => {
  const hosts = await selectRecordedHosts(context, readStackState);
  const attempts = await onEachHost(context, "Comparing", hosts, async (host, owner) => ({
    survey: await host.survey({ owner, files: [] }),
  }));
  const results = new Map(attempts.map((attempt) => [attempt.host.name, plannedResult(attempt)]));
  const plans = plansOf([...results.values()]);
  const chosen = attempts.flatMap(({ host, ...attempt }): Pending[] => {
    if ("value" in attempt) {
      return results.get(host.name)?.status === "planned" ? [{ host, ...attempt.value, declared: new Set() }] : [];
    }
    const gone = context.flags.forget && exitCodeOf(attempt.error) === ExitCode.unreachable;
    return gone ? [{ host, declared: new Set() }] : [];
  });

  const stacks = await context.eachEngine(byStack(chosen), async ([stack, all]) => {
    const state = await readStackState(context.engine, stack);
    requireOnlyFleet(state, stack);
    const pending = all.filter(({ host, survey }) => recordedOn(state, host.name).length > 0 || survey?.owned.length);
    return { stack, state, hosts: pending };
  });
  const jobs = stacks.filter((job) => job.hosts.length > 0);
  const count = jobs.flatMap((job) => job.hosts).length;
  if (count === 0) return conclude(context, plans, [...results.values()]);
  if (!(await approve(context, plans, `Give back every path on ${plural(count, "host")}?`))) return ExitCode.general;

  for (const result of await survivingInterrupt((interrupt) => destroyAll(context, jobs, interrupt)))
    results.set(result.host, result);
  const interrupted = [...results.values()].some(({ status }) => status === "skipped");
  return conclude(context, plans, [...results.values()], { run: context.run }) || (interrupted ? ExitCode.general : 0);
});

async function destroyAll(
  context: Context,
  jobs: Pick<StackJob, "stack" | "state" | "hosts">[],
  interrupt: AbortSignal,
): Promise<HostResult[]> {
  const namesOf = (hosts: Pending[]): string[] => hosts.map(({ host }) => host.name);
  const progress = new Progress(context.terminal, "Destroying", namesOf(jobs.flatMap(({ hosts }) => hosts)));
  const forget = namesOf(jobs.flatMap(({ hosts }) => hosts).filter(({ survey }) => survey === undefined));
  const outcomes = context.eachEngine(jobs, async (job) => {
    if (interrupt.aborted) return skipHosts(job.hosts, progress, "interrupted");
    const targets = targetsOf(context, job.stack, job.state, namesOf(job.hosts));
    const operate: StackJob["operate"] = (operation) => destroy({ ...operation, targets, forget });
    const results = await applyToStack(context, { ...job, progress, operate });
    return results.map((result) => (forget.includes(result.host) ? { ...result, note: "forgotten" } : result));
  });
  return (await outcomes.finally(() => progress.stop())).flat();
}
