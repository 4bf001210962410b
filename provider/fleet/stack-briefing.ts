// What is known of a stack before its hosts are surveyed, for the surveys and then for the provider.

import { ownerName } from "../engine/index.js";
import type { Recorded, StackState } from "../engine/types.js";
import type { Company, DesiredEntry } from "../plan/types.js";
import type { Declaration } from "../render/types.js";
import type { Briefing, HostBriefing } from "../resources/index.js";
import { briefHost, Declarations, hostNameOf, isSameRoute } from "../resources/index.js";
import { byHost, recordsOf } from "./records.js";
import type { Run } from "./run.js";
import type { Destination } from "./types.js";

/** A host, and what is to be there. */
export interface Goal<Host extends Destination = Destination> {
  host: Host;
  /** Why nothing is known to be declared for it. */
  error?: unknown;
  declaration: Pick<Declaration<DesiredEntry>, "files" | "services">;
  force?: boolean;
  /** The request is about every host of an inventory, so one that it lacks declares nothing. */
  isWholeInventory?: boolean;
  /** Whether the engine is to delete one of its recorded resources. */
  deletes(resource: Recorded): boolean;
}

export function briefStack(run: Run, goals: Goal[], state: StackState | undefined): Briefing {
  const stack = ownerName(run.engine.project, goals[0].host.stack);
  const hosts = goals.map(({ host, declaration, error }): HostBriefing => {
    const formerNames = recordsOf(run, host, state).formerScopes.map((scope) => scope.host);
    return { ...briefHost(host, declaration), formerNames, twins: [], ...(error ? { wishes: undefined } : {}) };
  });
  if (state === undefined) return { stack, hosts, plan: { formerStacks: [] } };

  const today = new Map(goals.map(({ host }) => [host.name, host.connection]));
  const hasDeparted = ({ outputs }: Recorded): boolean => {
    const connection = today.get(hostNameOf(outputs));
    return connection ? !isSameRoute(connection, outputs.connection) : goals[0].isWholeInventory === true;
  };
  const plan = {
    formerStacks: [...new Set(state.recorded.map(({ outputs }) => outputs.stack))].filter((name) => name !== stack),
    recordedHosts: [...byHost(state).keys()],
    resources: state.recorded.map(({ id }) => id),
    departed: state.recorded.filter(hasDeparted).map(({ id }) => id),
  };
  return { stack, hosts, plan };
}

/** What a survey is told of its stack. A holder that the state lacks counts as gone, even if its host shares the file. */
export function companyOf(briefing: Briefing): Company {
  const { company } = new Declarations(briefing.stack).addBriefing(briefing);
  const resources = briefing.plan?.resources && new Set(briefing.plan.resources);
  return {
    ...company,
    wishOf: (holder) => (resources?.has(holder.resource) === false ? null : company.wishOf?.(holder)),
  };
}
