import { ExitCode, exitCodeOf, groupBy } from "../common/index.js";
import { briefProvider, destroyStack, readStackState, requireOnlyFleet } from "../engine/index.js";
import type { StackState } from "../engine/types.js";
import type { Briefing } from "../resources/index.js";
import { listHosts } from "../site/index.js";
import type { PendingHost, Round } from "./agreement.js";
import { carryOut } from "./agreement.js";
import type { Planned, StackJob } from "./apply.js";
import { applyToStack } from "./apply.js";
import { examine } from "./examine.js";
import { refuseProtected } from "./prepare.js";
import type { RecordedHost } from "./recorded-hosts.js";
import { selectRecordedHosts } from "./recorded-hosts.js";
import { recordsOf } from "./records.js";
import { plannedResult, skipHosts } from "./results.js";
import type { Run, States } from "./run.js";
import { inPhase, withRun } from "./run.js";
import type { Goal } from "./stack-briefing.js";
import { targetsOf } from "./targets.js";
import type { FleetRequest, FleetResult, HostResult, Operator } from "./types.js";

interface DestroyRequest extends FleetRequest {
  /** Drop a host that cannot be reached from the state. */
  forget?: boolean;
}

/** Gives every path back as it was found. */
export function destroy(request: DestroyRequest, operator: Operator): Promise<FleetResult> {
  return withRun(request, operator, (run) =>
    carryOut(run, "destroy", (failed) => planDestruction(run, request, failed)),
  );
}

async function planDestruction(run: Run, { forget }: DestroyRequest, skip: ReadonlySet<string>): Promise<Round> {
  const { hosts: selected, states } = await selectRecordedHosts(run, readStackState);
  for (const [stack, state] of states) if (state) requireOnlyFleet(state, stack);
  // A host's other journals are found from the state.
  const hosts = [...new Map(selected.map((host) => [host.name, { ...host, scope: undefined }])).values()];
  const goals = await goalsOf(hosts);
  const { attempts: examined, briefings } = await examine(run, goals, states, skip);
  for (const briefed of briefings.flatMap((briefing) => briefing.hosts)) briefed.forget = forget;
  const attempts = examined.map((attempt) => refuseProtected(attempt, goals[0], states));

  const isGone = (attempt: (typeof attempts)[number]): boolean =>
    forget === true && "error" in attempt && exitCodeOf(attempt.error) === ExitCode.unreachable;
  const planned = attempts.flatMap((attempt): (Planned & PendingHost)[] => {
    const { host } = attempt;
    if ("value" in attempt)
      return attempt.value.problems.length > 0 ? [] : [{ ...attempt.value, host, terms: attempt.value.approved }];
    const nothing = { changes: [], releases: [], spared: [], twins: [], terms: [], interrupted: [], recovery: [] };
    return isGone(attempt) ? [{ ...recordsOf(run, host, states.get(host.stack)), ...nothing, host }] : [];
  });
  const pending = planned.filter(
    ({ resources, releases, interrupted }) => resources.length + releases.length + interrupted.length > 0,
  );
  const forgotten = new Set(
    attempts
      .filter((attempt) => isGone(attempt) && pending.some(({ host }) => host === attempt.host))
      .map(({ host }) => host.name),
  );
  return {
    results: attempts.map((attempt) =>
      forgotten.has(attempt.host.name)
        ? { host: attempt.host.name, status: "skipped", reason: "not reached" }
        : plannedResult(attempt),
    ),
    pending,
    states,
    apply: async (stop) => {
      await briefProvider(run.engine, { run: run.id }, briefings);
      const results = await inPhase(
        run,
        "destroying",
        pending.map(({ host }) => host),
        () => destroyAll(run, pending, states, briefings, stop),
      );
      return results.map((result) => (forgotten.has(result.host) ? { ...result, note: "forgotten" } : result));
    },
  };
}

/** Nothing is to be there. The services' commands are today's, if the configuration can be read. */
async function goalsOf(hosts: RecordedHost[]): Promise<Goal[]> {
  const configured = hosts.flatMap(({ settings, ...host }) => (settings ? { ...host, vars: {}, settings } : []));
  const listed = await listHosts(configured, { log: () => {} }).catch(() => []);
  const services = new Map(listed.map(({ host, declaration }) => [host.name, declaration.services]));
  return hosts.map((host) => ({
    host,
    declaration: { files: [], services: services.get(host.name) ?? {} },
    deletes: () => true,
  }));
}

async function destroyAll(
  run: Run,
  pending: Planned[],
  states: States,
  briefings: Briefing[],
  stop: AbortSignal,
): Promise<HostResult[]> {
  const outcomes = await run.eachEngine(
    groupBy(pending, ({ host }) => host.stack),
    async ([stack, hosts]) => {
      if (stop.aborted) return skipHosts(run, hosts, "interrupted");
      const state = states.get(stack) as StackState;
      const targets = targetsOf(run, stack, state, hosts);
      const operate: StackJob["operate"] = (operation) => destroyStack({ ...operation, targets });
      return applyToStack(run, { stack, state, hosts, briefings, operate });
    },
  );
  return outcomes.flat();
}
