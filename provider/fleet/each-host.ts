// Reaches the hosts of a run, and does a step on each.

import pLimit from "p-limit";
import { ownerName, readStackState, withStackLock } from "../engine/index.js";
import { openHost } from "../host/index.js";
import type { Host } from "../host/types.js";
import type { Scope } from "../plan/types.js";
import { connect } from "../transport/index.js";
import type { Run, States } from "./run.js";
import { inPhase } from "./run.js";
import type { Attempt, Destination, Phase } from "./types.js";

type HostWork<Target, Value> = (host: Host, scope: Scope, target: Target) => Promise<Value>;

/** Does one step on every host, a few at a time. A host that fails does so alone. */
export function onEachHost<Target extends Destination, Value>(
  run: Run,
  phase: Phase,
  targets: Target[],
  work: HostWork<Target, Value>,
): Promise<Attempt<Target, Value>[]> {
  return inPhase(run, phase, targets, () => attemptEach(run, targets, work));
}

/** The same for the hosts of one stack, within a phase that has begun. They all fail if its lock cannot be had. */
export async function underStackLock<Target extends Destination, Value>(
  run: Run,
  stack: string,
  targets: Target[],
  states: States,
  work: HostWork<Target, Value>,
): Promise<Attempt<Target, Value>[]> {
  const { engine, id } = run;
  try {
    const state = states.get(stack) ?? (await readStackState(engine, stack));
    return await withStackLock({ engine, stack, run: id }, state, () => attemptEach(run, targets, work));
  } catch (error) {
    return targets.map((host) => ({ host, error }));
  }
}

function attemptEach<Target extends Destination, Value>(
  run: Run,
  targets: Target[],
  work: HostWork<Target, Value>,
): Promise<Attempt<Target, Value>[]> {
  const attempt = async (host: Target): Promise<Attempt<Target, Value>> => {
    run.operator.notify({ kind: "host", host: host.name, status: "started" });
    try {
      const value = await work(reach(run, host), scopeOf(run, host), host);
      run.operator.notify({ kind: "host", host: host.name, status: "done" });
      return { host, value };
    } catch (error) {
      run.operator.notify({ kind: "host", host: host.name, status: "failed" });
      return { host, error };
    }
  };
  const limit = pLimit(run.request.parallel);
  return Promise.all(targets.map((target) => limit(attempt, target)));
}

export function succeeded<Target, Value>(attempts: Attempt<Target, Value>[]): { host: Target; value: Value }[] {
  return attempts.filter((attempt) => "value" in attempt);
}

export function reach({ log }: Run, { name, connection }: Pick<Destination, "name" | "connection">): Host {
  return openHost(
    connect(connection, (notice) => log("info", notice)),
    name,
  );
}

export function scopeOf({ engine }: Run, { name, stack, scope }: Destination): Scope {
  return scope ?? { stack: ownerName(engine.project, stack), host: name };
}
