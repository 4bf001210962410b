import { groupBy } from "../common/index.js";
import { briefProvider, readStackState, updateStack } from "../engine/index.js";
import { newRunId } from "../host/index.js";
import { planWaves } from "../site/index.js";
import type { Round } from "./agreement.js";
import { carryOut } from "./agreement.js";
import type { StackJob } from "./apply.js";
import { applyToStack } from "./apply.js";
import { onEachHost, succeeded } from "./each-host.js";
import type { HostUpdate } from "./host-update.js";
import type { Prepared } from "./prepare.js";
import { prepareUpdate, programFor, renderFleet } from "./prepare.js";
import { failures, hasChanges, skipHosts } from "./results.js";
import type { Run } from "./run.js";
import { inPhase, readStates, withRun } from "./run.js";
import type { Destination, FleetRequest, FleetResult, HostResult, Operator } from "./types.js";
import { undo } from "./undo.js";

interface UpRequest extends FleetRequest {
  /** If a host fails, undo the run on every host. */
  rollbackOnFailure?: boolean;
}

/** Makes the hosts, and their stacks, match the configuration. */
export function up(request: UpRequest, operator: Operator): Promise<FleetResult> {
  return withRun(request, operator, async (run) => {
    const rendered = await renderFleet(run);
    const { mishap, ...result } = await carryOut(run, "up", async (failed) =>
      roundOf(run, await prepareUpdate(run, rendered, failed)),
    );
    const hosts = result.hosts.map(
      (each): HostResult => (each.status === "planned" ? { ...each, status: "applied" } : each),
    );
    if (!mishap || !request.rollbackOnFailure) return { ...result, hosts };
    return { ...result, hosts: await operator.shield(() => takeBack(run, mishap, hosts)) };
  });
}

function roundOf(run: Run, prepared: Prepared): Round {
  const pending = prepared.updates.filter(({ current }) => !current);
  const waves = planWaves(pending, (update) => !hasChanges(update));
  const hosts = pending.map(({ host }) => host);
  return {
    results: prepared.results,
    states: prepared.states,
    pending: pending.map((update) => ({ ...update, terms: update.approved })),
    apply: (stop) => inPhase(run, "applying", hosts, () => rollOut(run, prepared, waves, stop)),
  };
}

async function rollOut(
  run: Run,
  { states, briefings }: Prepared,
  waves: HostUpdate[][],
  stop: AbortSignal,
): Promise<HostResult[]> {
  await briefProvider(run.engine, { run: run.id }, briefings);
  const unused = new Map(states);
  const results: HostResult[] = [];
  for (const wave of waves) {
    const hasFailed = results.some(({ status }) => status === "failed");
    const outcomes = await run.eachEngine(
      groupBy(wave, ({ host }) => host.stack),
      async ([stack, hosts]) => {
        if (stop.aborted) return skipHosts(run, hosts, "interrupted");
        if (hasFailed) return skipHosts(run, hosts, "an earlier wave failed");
        try {
          const state = unused.get(stack) ?? (await readStackState(run.engine, stack));
          unused.delete(stack);
          const { program, targets } = programFor(run, state, hosts);
          const operate: StackJob["operate"] = (operation) => updateStack({ ...operation, targets }, program);
          return await applyToStack(run, { stack, state, hosts, briefings, operate });
        } catch (error) {
          return failures(hosts.map(({ host }) => ({ host, error })));
        }
      },
    );
    results.push(...outcomes.flat());
  }
  return results;
}

/** Undoes this run wherever some of it was applied, which includes the parts that succeeded on a failed host. */
async function takeBack(run: Run, tried: Destination[], before: HostResult[]): Promise<HostResult[]> {
  const results = new Map(before.map((result) => [result.host, result]));
  const histories = await onEachHost(run, "reading", tried, (host, scope) => host.history(scope));
  const changed = succeeded(histories)
    .filter(({ value }) => value.some(({ id, stands }) => id === run.id && stands))
    .map(({ host }) => ({ ...host, undo: [run.id] }));
  const undone = await undo({ ...run, id: newRunId() }, changed, await readStates(run, changed));
  for (const result of [...failures(histories), ...undone]) {
    const earlier = results.get(result.host);
    if (result.status === "failed") {
      run.operator.notify({
        kind: "message",
        level: "error",
        text: `${result.host}: the run was not rolled back here.`,
      });
      results.set(result.host, result);
    } else if (earlier?.status === "failed") results.set(result.host, { ...earlier, changes: [] });
    else results.set(result.host, { host: result.host, status: "skipped", reason: "changed, then rolled back" });
  }
  return [...results.values()];
}
