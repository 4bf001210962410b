// Everything that `up` and `preview` find out before the engine runs a program.

import type { Program } from "../engine/index.js";
import { fleetProgram } from "../engine/index.js";
import type { StackState } from "../engine/types.js";
import { actingUser } from "../resources/index.js";
import { succeeded } from "./each-host.js";
import type { HostUpdate } from "./host-update.js";
import { planHostUpdate } from "./host-update.js";
import { inspectFleet } from "./inspect.js";
import { plannedResult } from "./results.js";
import type { Run } from "./run.js";
import { readStates } from "./run.js";
import { exactTargetsOf, targetsOf } from "./targets.js";
import type { HostResult } from "./types.js";

export interface Prepared {
  /** By host, in the order of the selection: its plan, or why it has failed already. */
  results: Map<string, HostResult>;
  /** For the hosts that have not. */
  updates: HostUpdate[];
  states: Map<string, StackState>;
}

export async function prepareUpdate(run: Run): Promise<Prepared> {
  const attempts = await inspectFleet(run);
  const results = new Map(attempts.map((attempt) => [attempt.host.name, plannedResult(attempt)]));
  const ready = succeeded(attempts).filter(({ host }) => results.get(host.name)?.status === "planned");
  const states = await readStates(
    run,
    ready.map(({ host }) => host),
  );
  const updates = ready.map(({ host, value }) =>
    planHostUpdate(run, host, value, states.get(host.stack) as StackState),
  );
  for (const { host, movedFrom } of updates) {
    if (movedFrom === undefined) continue;
    const place = `${movedFrom.host}${movedFrom.port ? `:${movedFrom.port}` : ""} as ${actingUser(movedFrom) ?? "the login user"}`;
    run.log("warning", `${host.name} was last deployed on ${place}. The files there will be given back.`);
  }
  return { results, updates, states };
}

/** The program for some hosts of one stack, and the targets that leave alone whatever has no work. */
export function programFor(
  run: Run,
  state: StackState,
  updates: HostUpdate[],
): { targets?: string[]; program: Program } {
  const [{ fleet, host }] = updates;
  const exact = exactTargetsOf(run, state, updates);
  const registration = {
    waves: [updates.flatMap(({ members }) => members)],
    only: exact && new Set(updates.flatMap(({ due }) => due)),
    secrets: host.settings.secrets.values,
  };
  return {
    targets:
      exact ??
      targetsOf(
        run,
        host.stack,
        state,
        updates.map((each) => each.host.name),
      ),
    program: fleetProgram(fleet, registration, state),
  };
}
