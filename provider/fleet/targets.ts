// Confines an operation of the engine to some of a stack's resources.

import { urnOf } from "../engine/index.js";
import type { StackState } from "../engine/types.js";
import type { Scope } from "../plan/types.js";
import { hostNameOf, ResourceType } from "../resources/index.js";
import { namePatterns } from "../site/index.js";
import type { Member } from "../site/types.js";
import type { HostUpdate } from "./host-update.js";
import type { Run } from "./run.js";
import type { Destination } from "./types.js";

/** Beyond this, a list of URNs could outgrow a command line. */
export const MOST_TARGETS = 1000;

/** The URNs of just the resources that have work, where the others outnumber them. Each costs the engine 10 ms. */
export function exactTargetsOf({ engine }: Run, state: StackState, updates: HostUpdate[]): string[] | undefined {
  const urns = updates.flatMap(({ host, due, obsolete }) => [
    ...due.map(({ type, name }) => urnOf(engine.project, host.stack, [ResourceType.Fleet, ResourceType[type]], name)),
    ...obsolete.map(({ urn }) => urn),
  ]);
  const isWorthIt = urns.length > 0 && urns.length <= Math.min(state.recorded.length / 2, MOST_TARGETS);
  // The engine would take a star for a wildcard, and delete what that matched and the program left out.
  return isWorthIt && !urns.some((urn) => urn.includes("*")) ? urns : undefined;
}

/** What confines an operation to these hosts' resources in a fleet; nothing if the stack has no others. */
export function targetsOf(
  { engine }: Run,
  stack: string,
  state: StackState,
  hosts: { host: Destination; formerScopes: Scope[] }[],
): string[] | undefined {
  const chosen = new Set(
    hosts.flatMap(({ host, formerScopes }) => [host.name, ...formerScopes.map((scope) => scope.host)]),
  );
  if (state.recorded.every(({ outputs }) => chosen.has(hostNameOf(outputs)))) return undefined;
  return [...chosen].flatMap((host) =>
    Object.entries(namePatterns(host)).flatMap(([type, names]) =>
      names.map((name) =>
        urnOf(engine.project, stack, [ResourceType.Fleet, ResourceType[type as Member["type"]]], name),
      ),
    ),
  );
}
