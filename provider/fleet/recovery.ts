// An interrupted run is ended before anything else is done, and the plan shows that too.

import { groupBy } from "../common/index.js";
import type { Host } from "../host/types.js";
import type { Change, Scope } from "../plan/types.js";
import { underStackLock } from "./each-host.js";
import type { Run, States } from "./run.js";
import { inPhase } from "./run.js";
import type { Attempt, Destination } from "./types.js";

const NOTICE = "An interrupted run left it half changed. That is undone first.";

/** A plan with what recovery changes: as a row of its own, or a warning where the path changes again. */
export function withRecovery(rows: Change[], undone: Change[]): { changes: Change[]; recovery: Change[] } {
  const changing = new Set(rows.filter(({ action }) => action !== "none").map(({ path }) => path));
  const recovery = undone.map((row) => ({ ...row, warnings: [NOTICE] }));
  const paths = new Set(undone.map(({ path }) => path));
  const marked = rows.flatMap((row) => {
    if (!paths.has(row.path)) return row;
    return row.action === "none" ? [] : { ...row, warnings: [NOTICE, ...row.warnings] };
  });
  const alone = recovery.filter(({ path }) => !changing.has(path));
  return { changes: [...alone, ...marked], recovery: alone };
}

/** A host's journals that have a transaction to end. */
export interface Interrupted {
  host: Destination;
  interrupted: Host[];
}

/** Ends those transactions, under each stack's lock. */
export async function recoverAll(
  run: Run,
  hosts: Interrupted[],
  states: States,
): Promise<Attempt<Destination, void>[]> {
  const journals = new Map(hosts.map(({ host, interrupted }) => [host, interrupted]));
  const recover = async (_host: Host, _scope: Scope, target: Destination): Promise<void> => {
    for (const journal of journals.get(target) ?? []) {
      for (const warning of await journal.recover()) run.log("warning", `${target.name}: ${warning}`);
    }
  };
  return inPhase(run, "recovering", [...journals.keys()], async () => {
    const attempts = await run.eachEngine(
      groupBy(journals.keys(), ({ stack }) => stack),
      ([stack, own]) => underStackLock(run, stack, own, states, recover),
    );
    return attempts.flat();
  });
}
