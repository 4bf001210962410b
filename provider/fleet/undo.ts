// Undoes runs from the hosts' journals, and then brings each stack's state in line with them.

import { combineErrors, groupBy } from "../common/index.js";
import type { Stray } from "../engine/index.js";
import { adoptStrays, briefProvider, ownerName, readStackState, refreshStack } from "../engine/index.js";
import type { Host, Outcome, OwnedFile } from "../host/types.js";
import type { Scope } from "../plan/types.js";
import type { Briefing } from "../resources/index.js";
import { reportOf } from "../resources/index.js";
import { scopeOf, succeeded, underStackLock } from "./each-host.js";
import { recordsOf } from "./records.js";
import type { Run, States } from "./run.js";
import { inPhase } from "./run.js";
import { MOST_TARGETS } from "./targets.js";
import type { Attempt, Destination, HostResult } from "./types.js";

/** A host with the runs to undo there, newest first. */
export interface Undoing extends Destination {
  undo: string[];
  /** The signatures of the changes that may be made. Default: all may. */
  approved?: ReadonlySet<string>;
}

type Undone = Outcome & { owned: OwnedFile[] };

/** A stack's hosts change only under its lock, and so not if its state could not follow. */
export async function undo(run: Run, hosts: Undoing[], states: States): Promise<HostResult[]> {
  const stacks = groupBy(hosts, ({ stack }) => stack);
  await briefProvider(
    run.engine,
    { run: run.id },
    [...stacks].map(([stack, own]) => briefConnections(run, stack, own)),
  );
  const results = await inPhase(run, "rolling back", hosts, () =>
    run.eachEngine(stacks, async ([stack, own]) => {
      const attempts = await underStackLock(run, stack, own, states, (...host) => undoOn(run, ...host));
      const undone = succeeded(attempts);
      const error = undone.length === 0 ? undefined : await alignState(run, stack, undone).catch((cause) => cause);
      return attempts.map((attempt) => {
        const result = resultOfUndoing(attempt, "applied");
        return error && result.status === "applied" ? { ...result, status: "failed" as const, error } : result;
      });
    }),
  );
  return results.flat();
}

async function undoOn(run: Run, host: Host, scope: Scope, { name, undo, approved }: Undoing): Promise<Undone> {
  const outcome = await host.rollback({ run: run.id, scope, undo, approved });
  for (const warning of reportOf(name, outcome).warnings) run.log("warning", warning);
  return { ...outcome, owned: (await host.survey({ owner: scope, files: [] })).owned };
}

/** Tells the provider our connections, so that its refresh reaches each host the same way. */
function briefConnections(run: Run, stack: string, hosts: Undoing[]): Briefing {
  return {
    stack: ownerName(run.engine.project, stack),
    hosts: hosts.map(({ name, connection, scope }) => ({ name, connection, formerNames: scope && [scope.host] })),
    plan: { formerStacks: hosts.flatMap(({ scope }) => scope?.stack ?? []) },
  };
}

async function alignState(run: Run, stack: string, hosts: { host: Destination; value: Undone }[]): Promise<void> {
  const { engine, id } = run;
  const state = await readStackState(engine, stack);
  const known = new Set(state.recorded.map((resource) => resource.id));
  const strays = hosts.flatMap(({ host, value }) => {
    const undone = new Set(value.changes.map(({ path }) => path));
    // The state has dropped a retained file on purpose.
    const unknown = groupBy(
      value.owned.filter(
        ({ resource, path, settings }) => !known.has(resource) && (!settings.retain || undone.has(path)),
      ),
      ({ resource }) => resource,
    );
    return [...unknown].map(
      ([resource, files]): Stray => ({ scope: scopeOf(run, host), connection: host.connection, id: resource, files }),
    );
  });
  const adopted = strays.length === 0 ? [] : await adoptStrays({ engine, stack, run: id, state }, strays);
  const recorded = hosts.flatMap(({ host }) => recordsOf(run, host, state).resources.map(({ urn }) => urn));
  const urns = [...new Set(recorded), ...adopted];
  // Adopting may have given the stack its key.
  const latest = adopted.length === 0 ? state : await readStackState(engine, stack);
  for (let start = 0; start < urns.length; start += MOST_TARGETS) {
    await refreshStack({ engine, stack, run: id, state: latest, targets: urns.slice(start, start + MOST_TARGETS) });
  }
}

export function resultOfUndoing(
  attempt: Attempt<Undoing, Pick<Outcome, "changes" | "failures">>,
  status: "planned" | "applied",
): HostResult {
  const host = attempt.host.name;
  if ("error" in attempt) return { host, status: "failed", error: attempt.error };
  const { changes, failures } = attempt.value;
  if (failures.length > 0) return { host, status: "failed", error: combineErrors(failures.map(({ error }) => error)) };
  return { host, status, changes, note: `undoes ${attempt.host.undo.join(", ") || "an interrupted run"}` };
}
