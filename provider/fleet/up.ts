import { groupBy } from "../common/index.js";
import { readStackState, updateStack } from "../engine/index.js";
import type { StackState } from "../engine/types.js";
import { newRunId } from "../host/index.js";
import { planWaves } from "../site/index.js";
import type { StackJob } from "./apply.js";
import { applyToStack } from "./apply.js";
import { onEachHost, succeeded } from "./each-host.js";
import type { HostUpdate } from "./host-update.js";
import type { Prepared } from "./prepare.js";
import { prepareUpdate, programFor } from "./prepare.js";
import { failures, hasChanges, plansOf, skipHosts } from "./results.js";
import type { Run } from "./run.js";
import { inPhase, withRun } from "./run.js";
import type { Destination, FleetRequest, FleetResult, HostResult, Operator } from "./types.js";
import { undo } from "./undo.js";

export interface UpRequest extends FleetRequest {
  /** If a host fails, undo the run on every host. */
  rollbackOnFailure?: boolean;
}

/** Makes the hosts, and their stacks, match the configuration. */
export function up(request: UpRequest, operator: Operator): Promise<FleetResult> {
  return withRun(request, operator, async (run) => {
    const prepared = await prepareUpdate(run);
    const { results } = prepared;
    const plans = plansOf([...results.values()]);
    const pending = prepared.updates.filter(({ current }) => !current);
    for (const { host, changes } of plans) results.set(host, { host, status: "applied", changes });
    if (pending.length === 0) return { plans, hosts: [...results.values()] };

    const waves = planWaves(pending, ({ survey }) => !hasChanges(survey));
    await run.engine.setUp();
    const hosts = pending.map(({ host }) => host);
    const leftOut = [...results.values()].filter((result) => result.status === "failed");
    if (!(await operator.approve({ action: "up", plans, hosts: hosts.map(({ name }) => name), failed: leftOut }))) {
      return { plans, hosts: [], ending: "declined" };
    }
    const { failed, interrupted } = await operator.shield((stop) =>
      inPhase(run, "applying", hosts, () => rollOut(run, prepared, waves, stop)),
    );
    if (failed && request.rollbackOnFailure) await operator.shield(() => takeBack(run, hosts, results));
    return { plans, hosts: [...results.values()], run: run.id, ending: interrupted ? "interrupted" : undefined };
  });
}

async function rollOut(
  run: Run,
  { results, states }: Prepared,
  waves: HostUpdate[][],
  stop: AbortSignal,
): Promise<{ failed: boolean; interrupted: boolean }> {
  const used = new Set<string>();
  let failed = false;
  for (const wave of waves) {
    const outcomes = await run.eachEngine(
      groupBy(wave, ({ host }) => host.stack),
      async ([stack, updates]) => {
        if (stop.aborted) return skipHosts(run, updates, "interrupted");
        if (failed) return skipHosts(run, updates, "an earlier wave failed");
        try {
          const state = used.has(stack) ? await readStackState(run.engine, stack) : (states.get(stack) as StackState);
          used.add(stack);
          return await update(run, state, updates);
        } catch (error) {
          return failures(updates.map(({ host }) => ({ host, error })));
        }
      },
    );
    for (const result of outcomes.flat()) results.set(result.host, result);
    failed ||= outcomes.flat().some(({ status }) => status === "failed");
  }
  return { failed, interrupted: stop.aborted };
}

function update(run: Run, state: StackState, updates: HostUpdate[]): Promise<HostResult[]> {
  const hosts = updates.map(({ host, survey, declaration }) => ({
    host,
    survey,
    declared: new Set(declaration.files.map(({ path }) => path)),
  }));
  const { program, targets } = programFor(run, state, updates);
  const operate: StackJob["operate"] = (operation) => updateStack({ ...operation, targets }, program);
  return applyToStack(run, { stack: updates[0].host.stack, state, hosts, operate });
}

/** Undoes this run wherever some of it was applied, which includes the parts that succeeded on a failed host. */
async function takeBack(run: Run, hosts: Destination[], results: Map<string, HostResult>): Promise<void> {
  const tried = hosts.filter(({ name }) => results.get(name)?.status !== "skipped");
  const histories = await onEachHost(run, "reading", tried, (host, scope) => host.history(scope));
  const changed = succeeded(histories)
    .filter(({ value }) => value.some(({ id, status }) => id === run.id && status === "applied"))
    .map(({ host }) => ({ ...host, undo: [run.id] }));
  for (const result of [...failures(histories), ...(await undo({ ...run, id: newRunId() }, changed))]) {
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
}
