import { splitWaves } from "../config/rollout.js";
import type { Rollout } from "../config/types.js";
import { ExitCode } from "../errors.js";
import { newRunId } from "../host/index.js";
import { plainJson } from "../resources/state.js";
import { up } from "./engine/operations.js";
import { readStackState, type StackState } from "./engine/stack-state.js";
import { applyToStack, skipHosts, survivingInterrupt } from "./fleet/apply.js";
import { approve, conclude, hasChanges, plansOf } from "./fleet/conclude.js";
import { byStack, type Context, failures, fleetAction, onEachHost, succeeded } from "./fleet/context.js";
import { type Prepared, prepareUpdate, programFor } from "./fleet/prepare.js";
import { undo } from "./fleet/undo.js";
import type { Work } from "./fleet/work.js";
import { type HostResult, Progress, plural } from "./output/index.js";

export const run = fleetAction(async (context) => {
  const prepared = await prepareUpdate(context);
  const { results } = prepared;
  const plans = plansOf([...results.values()]);
  const pending = prepared.work.filter(({ current }) => !current);
  for (const { host, changes } of plans) results.set(host, { host, status: "applied", changes });
  if (pending.length === 0) return conclude(context, plans, [...results.values()]);

  const waves = wavesOf(context, pending);
  await context.engine.setUp();
  const question = plans.some(hasChanges)
    ? `Apply these changes to ${plural(plans.filter(hasChanges).length, "host")}?`
    : "No file changes, but the state is out of date. Update it?";
  if (!(await approve(context, plans, question))) return ExitCode.general;

  const { failed, interrupted } = await survivingInterrupt((interrupt) => rollOut(context, prepared, waves, interrupt));
  if (failed && context.flags.rollbackOnFailure) await survivingInterrupt(() => takeBack(context, pending, results));
  const exitCode = conclude(context, plans, [...results.values()], { run: context.run });
  return exitCode || (interrupted ? ExitCode.general : 0);
});

/** Only a host whose files change can be a canary. Those where just the state does go with the last wave. */
function wavesOf({ flags: { canary, batch } }: Context, pending: Work[]): Work[][] {
  const declared = pending.map(({ host, value }) => host.settings.rollout ?? value.declaration.rollout).find(Boolean);
  const rollout: Rollout = { ...declared, ...plainJson({ canary, batch }) };
  const changing = pending.filter(({ value }) => hasChanges(value.survey));
  const waves = splitWaves(changing, rollout);
  const last = [...(waves.pop() ?? []), ...pending.filter(({ value }) => !hasChanges(value.survey))];
  return [...waves, last];
}

async function rollOut(
  context: Context,
  { results, states }: Prepared,
  waves: Work[][],
  interrupt: AbortSignal,
): Promise<{ failed: boolean; interrupted: boolean }> {
  const names = waves.flat().map(({ host }) => host.name);
  const progress = new Progress(context.terminal, "Applying", names);
  const used = new Set<string>();
  let failed = false;
  try {
    for (const wave of waves) {
      const stopped = failed;
      const outcomes = await context.eachEngine(byStack(wave), async ([stack, hosts]) => {
        if (interrupt.aborted) return skipHosts(hosts, progress, "interrupted");
        if (stopped) return skipHosts(hosts, progress, "an earlier wave failed");
        try {
          const state = used.has(stack)
            ? await readStackState(context.engine, stack)
            : (states.get(stack) as StackState);
          used.add(stack);
          return await update(context, state, hosts, progress);
        } catch (error) {
          return failures(hosts.map(({ host }) => ({ host, error })));
        }
      });
      for (const result of outcomes.flat()) results.set(result.host, result);
      failed ||= outcomes.flat().some(({ status }) => status === "failed");
    }
  } finally {
    progress.stop();
  }
  return { failed, interrupted: interrupt.aborted };
}

function update(context: Context, state: StackState, work: Work[], progress: Progress): Promise<HostResult[]> {
  const hosts = work.map(({ host, value: { survey, declaration } }) => ({
    host,
    survey,
    declared: new Set(declaration.files.map(({ path }) => path)),
  }));
  return applyToStack(context, {
    stack: work[0].host.stack,
    state,
    hosts,
    progress,
    operate: (operation) => {
      const { program, targets } = programFor(context, state, work);
      return up({ ...operation, targets }, program);
    },
  });
}

/** Undoes this run wherever some of it was applied, which includes the parts that succeeded on a failed host. */
async function takeBack(context: Context, pending: Work[], results: Map<string, HostResult>): Promise<void> {
  const tried = pending.map(({ host }) => host).filter(({ name }) => results.get(name)?.status !== "skipped");
  const histories = await onEachHost(context, "Reading", tried, (host, scope) => host.history(scope));
  const changed = succeeded(histories)
    .filter(({ value }) => value.some(({ id, status }) => id === context.run && status === "applied"))
    .map(({ host }) => ({ ...host, undo: [context.run] }));
  for (const result of [...failures(histories), ...(await undo({ ...context, run: newRunId() }, changed))]) {
    const earlier = results.get(result.host);
    if (result.status === "failed") context.terminal.log("error", `${result.host}: the run was not rolled back here.`);
    if (result.status === "failed") results.set(result.host, result);
    else if (earlier?.status === "failed") results.set(result.host, { ...earlier, changes: [] });
    else results.set(result.host, { host: result.host, status: "skipped", reason: "changed, then rolled back" });
  }
}
