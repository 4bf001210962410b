// Everything that `diff`, `preview` and `up` find out before the engine runs a program.

import type { Program } from "../engine/index.js";
import { deriveKeyEarly, FleetOptions, fleetProgram, requireOnlyFleet } from "../engine/index.js";
import type { StackState } from "../engine/types.js";
import type { Briefing } from "../resources/index.js";
import { renderHosts, secretsOfState } from "../site/index.js";
import type { Rendering } from "../site/types.js";
import { prepareLogins } from "../transport/index.js";
import { succeeded } from "./each-host.js";
import type { Examination, Findings } from "./examine.js";
import { examine } from "./examine.js";
import type { HostUpdate, Lineup } from "./host-update.js";
import { lineUp, planHostUpdate } from "./host-update.js";
import { plannedResult } from "./results.js";
import type { Run, States } from "./run.js";
import { readStates } from "./run.js";
import type { FleetHost } from "./selection.js";
import { selectHosts } from "./selection.js";
import type { Goal } from "./stack-briefing.js";
import { exactTargetsOf, targetsOf } from "./targets.js";
import type { Attempt, Destination, HostResult } from "./types.js";

export interface Prepared {
  /** By host, in the order of the selection: its plan, or why it has failed already. */
  results: HostResult[];
  /** For the hosts that have not. */
  updates: HostUpdate[];
  states: States;
  briefings: Briefing[];
}

/** A mistake in the configuration stops every host. With `needsSecrets`, the states will be decrypted next. */
export async function renderFleet(run: Run, { needsSecrets = true } = {}): Promise<Rendering<FleetHost>[]> {
  const hosts = await selectHosts(run);
  const first = hosts.slice(0, run.request.parallel);
  prepareLogins(first.map(({ connection }) => connection));
  if (needsSecrets)
    for (const stack of new Set(first.map(({ stack }) => stack))) deriveKeyEarly(run.engine.project, stack);
  return renderHosts(hosts, { log: run.log, bytecodeCache: run.request.bytecodeCache });
}

/** Compares what was rendered with the hosts, and with as much of the state as is known. */
export async function compareFleet(
  run: Run,
  rendered: Rendering<FleetHost>[],
  states: States,
  skip?: ReadonlySet<string>,
): Promise<Examination<FleetHost> & { lineups: Map<FleetHost, Lineup> }> {
  const lineups = new Map(rendered.map((each) => [each.host, lineUp(run, each, states.get(each.host.stack))]));
  return { lineups, ...(await examine(run, [...lineups.values()], states, skip)) };
}

export async function prepareUpdate(
  run: Run,
  rendered: Rendering<FleetHost>[],
  skip?: ReadonlySet<string>,
): Promise<Prepared> {
  const states = await readStates(
    run,
    rendered.map(({ host }) => host),
  );
  for (const [stack, state] of states) {
    if (state) requireOnlyFleet(state, stack);
    FleetOptions.of(state).requireRepeatable(stack);
  }
  const { attempts, lineups, briefings } = await compareFleet(run, rendered, states, skip);
  const checked = attempts.map((attempt) => refuseProtected(attempt, lineups.get(attempt.host) as Lineup, states));
  const updates = succeeded(checked)
    .filter(({ value }) => value.problems.length === 0)
    .map(({ host, value }) => planHostUpdate(lineups.get(host) as Lineup, value));
  const counts = new Map(updates.map(({ host, due }) => [host.name, due.length]));
  for (const host of briefings.flatMap(({ hosts }) => hosts)) host.due = counts.get(host.name);
  return { results: checked.map(plannedResult), updates, states, briefings };
}

/** Fails a host on which a protected resource would be deleted. */
export function refuseProtected<Host extends Destination>(
  attempt: Attempt<Host, Findings>,
  goal: Goal,
  states: States,
): Attempt<Host, Findings> {
  if ("error" in attempt) return attempt;
  const { host, value } = attempt;
  const doomed = value.resources.filter((each) => !each.replaced && goal.deletes(each)).map(({ name }) => name);
  try {
    if (doomed.length > 0) FleetOptions.of(states.get(host.stack)).requireDeletable(host.name, doomed);
    return attempt;
  } catch (error) {
    return { host, error };
  }
}

/** The program for some hosts of one stack, and the targets that leave alone whatever has no work. */
export function programFor(
  run: Run,
  state: StackState,
  updates: HostUpdate[],
): { targets?: string[]; program: Program } {
  const [{ host }] = updates;
  const exact = exactTargetsOf(run, state, updates);
  const registration = {
    waves: [updates.flatMap(({ members }) => members)],
    only: exact && new Set(updates.flatMap(({ due }) => due)),
    secrets: secretsOfState(
      host.settings,
      updates.map((update) => update.host),
    ),
  };
  return { targets: exact ?? targetsOf(run, host.stack, state, updates), program: fleetProgram(registration, state) };
}
