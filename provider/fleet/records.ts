// What a stack's state has for a host.

import { groupBy, remember } from "../common/index.js";
import { ownerName, pulumiName } from "../engine/index.js";
import type { Recorded, StackState } from "../engine/types.js";
import { sha256Of } from "../plan/index.js";
import type { Scope } from "../plan/types.js";
import type { Outputs } from "../resources/index.js";
import { hostNameOf, resolvedConnection } from "../resources/index.js";
import type { ConnectionOptions } from "../transport/types.js";
import type { Run } from "./run.js";
import type { Destination } from "./types.js";

export interface HostRecords {
  resources: Recorded[];
  /** The scopes of those that were recorded before the stack was renamed. */
  formerScopes: Scope[];
}

export function recordsOf(run: Run, host: Destination, state: StackState | undefined): HostRecords {
  const stack = ownerName(run.engine.project, host.stack);
  const all = state ? byHost(state) : new Map<string, Recorded[]>();
  // Where a stack is named for its host, renaming the one renames the other.
  const isRenamed = ({ outputs }: Recorded): boolean =>
    outputs.stack !== stack && outputs.stack.endsWith(`/${stackNameOf(hostNameOf(outputs))}`);
  const others = run.request.stack === undefined ? [...all].filter(([name]) => name !== host.name) : [];
  const resources = [...(all.get(host.name) ?? []), ...others.flatMap(([, theirs]) => theirs.filter(isRenamed))];
  const scopes = groupBy(
    resources.map(({ outputs }) => scopeIn(outputs)),
    (scope) => JSON.stringify(scope),
  );
  return {
    resources,
    formerScopes: [...scopes.values()].map(([scope]) => scope).filter((scope) => scope.stack !== stack),
  };
}

const grouped = new WeakMap<StackState, Map<string, Recorded[]>>();

/** A state's resources by their hosts' names. */
export function byHost(state: StackState): Map<string, Recorded[]> {
  return remember(grouped, state, () => groupBy(state.recorded, ({ outputs }) => hostNameOf(outputs)));
}

export function scopeIn(outputs: Outputs): Scope {
  return { stack: outputs.stack, host: hostNameOf(outputs) };
}

/** A resource's connection, for this process. */
export function connectionIn({ engine }: Run, { connection }: Outputs): ConnectionOptions {
  return resolvedConnection(connection, engine.project.programFolder);
}

/** A host's name where Pulumi allows it; else a form of it that no other host has. */
export function stackNameOf(host: string): string {
  const name = pulumiName(host);
  return name === host ? name : `${name}-${sha256Of(host).slice(0, 6)}`;
}
