import { combineErrors } from "../../errors.js";
import type { Outcome, OwnedFile } from "../../host/types.js";
import { reportOf } from "../../resources/report.js";
import { adoptStrays, type Stray } from "../engine/adopt.js";
import { refresh } from "../engine/operations.js";
import { readStackState } from "../engine/stack-state.js";
import type { HostResult } from "../output/index.js";
import { type Attempt, byStack, type Context, onEachHost, succeeded } from "./context.js";
import type { Destination } from "./hosts.js";
import { MOST_TARGETS, recordedOn } from "./work.js";

/** A host with the runs to undo there, newest first. */
export interface Undoing extends Destination {
  undo: string[];
}

/** What undoing would change. */
export async function planUndo(context: Context, hosts: Undoing[]): Promise<HostResult[]> {
  const attempts = await onEachHost(context, "Comparing", hosts, (host, scope, { undo }) =>
    host.rollback({ run: context.run, scope, undo, dryRun: true }),
  );
  return attempts.map((attempt) => resultOf(attempt, "planned"));
}

/** Undoes the runs from the hosts' journals, and then brings each stack's state in line with them. */
export async function undo(context: Context, hosts: Undoing[]): Promise<HostResult[]> {
  // Hosts must not change if the state cannot follow, as with no engine or a wrong passphrase.
  await context.engine.setUp();
  await context.eachEngine(new Set(hosts.map(({ stack }) => stack)), (stack) => readStackState(context.engine, stack));

  const attempts = await onEachHost(context, "Rolling back", hosts, async (host, scope, target) => {
    const outcome = await host.rollback({ run: context.run, scope, undo: target.undo });
    for (const warning of reportOf(target.name, outcome).warnings) context.terminal.log("warning", warning);
    return { ...outcome, owned: (await host.survey({ owner: scope, files: [] })).owned };
  });
  const stale = new Map<string, unknown>();
  await context.eachEngine(byStack(succeeded(attempts)), ([stack, undone]) =>
    alignState(context, stack, undone).catch((error) => stale.set(stack, error)),
  );
  return attempts.map((attempt) => {
    const result = resultOf(attempt, "applied");
    const error = stale.get(attempt.host.stack);
    return error && result.status === "applied" ? { ...result, status: "failed", error } : result;
  });
}

async function alignState(
  { engine, run }: Context,
  stack: string,
  hosts: { host: Destination; value: { owned: OwnedFile[] } }[],
): Promise<void> {
  const state = await readStackState(engine, stack);
  const known = new Set(state.recorded.map(({ id }) => id));
  const strays = new Map<string, Stray>();
  for (const { host, value } of hosts) {
    for (const file of value.owned.filter(({ resource }) => !known.has(resource))) {
      const stray = strays.get(file.resource) ?? { ...host, host: host.name, id: file.resource, files: [] };
      stray.files.push(file);
      strays.set(stray.id, stray);
    }
  }
  const adopted =
    strays.size === 0 ? [] : await adoptStrays({ engine, stack, run, exists: state.exists }, [...strays.values()]);
  const urns = [
    ...new Set(hosts.flatMap(({ host }) => recordedOn(state, host.name).map(({ urn }) => urn))),
    ...adopted,
  ];
  for (let start = 0; start < urns.length; start += MOST_TARGETS) {
    await refresh({ engine, stack, run, exists: true, targets: urns.slice(start, start + MOST_TARGETS) });
  }
}

function resultOf(attempt: Attempt<Undoing, Outcome>, status: "planned" | "applied"): HostResult {
  const host = attempt.host.name;
  if ("error" in attempt) return { host, status: "failed", error: attempt.error };
  const { changes, failures } = attempt.value;
  if (failures.length > 0) return { host, status: "failed", error: combineErrors(failures.map(({ error }) => error)) };
  return { host, status, changes, note: `undoes ${attempt.host.undo.join(", ")}` };
}
