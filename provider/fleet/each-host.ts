import pLimit from "p-limit";
import { ownerName } from "../engine/index.js";
import { openHost } from "../host/index.js";
import type { Host } from "../host/types.js";
import type { Scope } from "../plan/types.js";
import { connect } from "../transport/index.js";
import type { Run } from "./run.js";
import { inPhase } from "./run.js";
import type { Attempt, Destination, Phase } from "./types.js";

/** Does one step on every host, a few at a time. A host that fails does so alone. */
export function onEachHost<Target extends Destination, Value>(
  run: Run,
  phase: Phase,
  targets: Target[],
  work: (host: Host, scope: Scope, target: Target) => Promise<Value>,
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
  return inPhase(run, phase, targets, () => Promise.all(targets.map((target) => limit(attempt, target))));
}

export function succeeded<Target, Value>(attempts: Attempt<Target, Value>[]): { host: Target; value: Value }[] {
  return attempts.filter((attempt) => "value" in attempt);
}

export function reach({ log }: Run, { name, connection }: Destination): Host {
  return openHost(
    connect(connection, (notice) => log("info", notice)),
    name,
  );
}

export function scopeOf({ engine }: Run, { name, stack }: Destination): Scope {
  return { stack: ownerName(engine.project, stack), host: name };
}
