import { ExitCode, exitCodeOf, groupBy } from "../common/index.js";
import { destroyStack, readStackState, recordedOn, requireOnlyFleet } from "../engine/index.js";
import type { Pending, StackJob } from "./apply.js";
import { applyToStack } from "./apply.js";
import { onEachHost } from "./each-host.js";
import { plannedResult, plansOf, skipHosts } from "./results.js";
import type { Run } from "./run.js";
import { inPhase, withRun } from "./run.js";
import { selectRecordedHosts } from "./selection.js";
import { targetsOf } from "./targets.js";
import type { FleetRequest, FleetResult, HostResult, Operator } from "./types.js";

export interface DestroyRequest extends FleetRequest {
  /** Drop a host that cannot be reached from the state. */
  forget?: boolean;
}

type Destruction = Pick<StackJob, "stack" | "state" | "hosts">;

/** Gives every path back as it was found. */
export function destroy(request: DestroyRequest, operator: Operator): Promise<FleetResult> {
  return withRun(request, operator, async (run) => {
    const selected = await selectRecordedHosts(run, readStackState);
    const attempts = await onEachHost(run, "comparing", selected, async (host, owner) => ({
      survey: await host.survey({ owner, files: [] }),
    }));
    const results = new Map(attempts.map((attempt) => [attempt.host.name, plannedResult(attempt)]));
    const plans = plansOf([...results.values()]);
    const chosen = attempts.flatMap(({ host, ...attempt }): Pending[] => {
      if ("value" in attempt) {
        return results.get(host.name)?.status === "planned" ? [{ host, ...attempt.value, declared: new Set() }] : [];
      }
      const gone = request.forget && exitCodeOf(attempt.error) === ExitCode.unreachable;
      return gone ? [{ host, declared: new Set() }] : [];
    });

    const jobs = await findDestructions(run, chosen);
    const hosts = jobs.flatMap((job) => job.hosts.map(({ host }) => host));
    if (hosts.length === 0) return { plans, hosts: [...results.values()] };
    const failed = [...results.values()].filter((result) => result.status === "failed");
    if (!(await operator.approve({ action: "destroy", plans, hosts: hosts.map(({ name }) => name), failed }))) {
      return { plans, hosts: [], ending: "declined" };
    }
    const outcomes = await operator.shield((stop) =>
      inPhase(run, "destroying", hosts, () => destroyAll(run, jobs, stop)),
    );
    for (const result of outcomes) results.set(result.host, result);
    const interrupted = outcomes.some(({ status }) => status === "skipped");
    return { plans, hosts: [...results.values()], run: run.id, ending: interrupted ? "interrupted" : undefined };
  });
}

/** The stacks in which these hosts have anything left, in the state or in their journals. */
async function findDestructions(run: Run, chosen: Pending[]): Promise<Destruction[]> {
  const stacks = await run.eachEngine(
    groupBy(chosen, ({ host }) => host.stack),
    async ([stack, all]) => {
      const state = await readStackState(run.engine, stack);
      requireOnlyFleet(state, stack);
      const hosts = all.filter(({ host, survey }) => recordedOn(state, host.name).length > 0 || survey?.owned.length);
      return { stack, state, hosts };
    },
  );
  return stacks.filter(({ hosts }) => hosts.length > 0);
}

async function destroyAll(run: Run, jobs: Destruction[], stop: AbortSignal): Promise<HostResult[]> {
  const namesOf = (hosts: Pending[]): string[] => hosts.map(({ host }) => host.name);
  const forget = namesOf(jobs.flatMap(({ hosts }) => hosts).filter(({ survey }) => survey === undefined));
  const outcomes = await run.eachEngine(jobs, async (job) => {
    if (stop.aborted) return skipHosts(run, job.hosts, "interrupted");
    const targets = targetsOf(run, job.stack, job.state, namesOf(job.hosts));
    const operate: StackJob["operate"] = (operation) => destroyStack({ ...operation, targets, forget });
    const results = await applyToStack(run, { ...job, operate });
    return results.map((result) => (forget.includes(result.host) ? { ...result, note: "forgotten" } : result));
  });
  return outcomes.flat();
}
