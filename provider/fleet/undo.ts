import { combineErrors, groupBy } from "../common/index.js";
import type { Stray } from "../engine/index.js";
import { adoptStrays, readStackState, recordedOn, refreshStack } from "../engine/index.js";
import type { Outcome, OwnedFile } from "../host/types.js";
import { reportOf } from "../resources/index.js";
import { onEachHost, succeeded } from "./each-host.js";
import type { Run } from "./run.js";
import { readStates } from "./run.js";
import { MOST_TARGETS } from "./targets.js";
import type { Attempt, Destination, HostResult } from "./types.js";

/** A host with the runs to undo there, newest first. */
export interface Undoing extends Destination {
  undo: string[];
}

/** What undoing would change. */
export async function planUndo(run: Run, hosts: Undoing[]): Promise<HostResult[]> {
  const attempts = await onEachHost(run, "comparing", hosts, (host, scope, { undo }) =>
    host.rollback({ run: run.id, scope, undo, dryRun: true }),
  );
  return attempts.map((attempt) => resultOf(attempt, "planned"));
}

/** Undoes the runs from the hosts' journals, and then brings each stack's state in line with them. */
export async function undo(run: Run, hosts: Undoing[]): Promise<HostResult[]> {
  // Hosts must not change if the state cannot follow, as with no engine or a wrong passphrase.
  await run.engine.setUp();
  await readStates(run, hosts);

  const attempts = await onEachHost(run, "rolling back", hosts, async (host, scope, target) => {
    const outcome = await host.rollback({ run: run.id, scope, undo: target.undo });
    for (const warning of reportOf(target.name, outcome).warnings) run.log("warning", warning);
    return { ...outcome, owned: (await host.survey({ owner: scope, files: [] })).owned };
  });
  const stale = new Map<string, unknown>();
  await run.eachEngine(
    groupBy(succeeded(attempts), ({ host }) => host.stack),
    ([stack, undone]) => alignState(run, stack, undone).catch((error) => stale.set(stack, error)),
  );
  return attempts.map((attempt) => {
    const result = resultOf(attempt, "applied");
    const error = stale.get(attempt.host.stack);
    return error && result.status === "applied" ? { ...result, status: "failed", error } : result;
  });
}

async function alignState(
  { engine, id: run }: Run,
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
    await refreshStack({ engine, stack, run, exists: true, targets: urns.slice(start, start + MOST_TARGETS) });
  }
}

function resultOf(attempt: Attempt<Undoing, Outcome>, status: "planned" | "applied"): HostResult {
  const host = attempt.host.name;
  if ("error" in attempt) return { host, status: "failed", error: attempt.error };
  const { changes, failures } = attempt.value;
  if (failures.length > 0) return { host, status: "failed", error: combineErrors(failures.map(({ error }) => error)) };
  return { host, status, changes, note: `undoes ${attempt.host.undo.join(", ")}` };
}
