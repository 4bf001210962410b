import { ComponentResource, log, secret } from "@pulumi/pulumi";
import type { Member } from "../../resources/grouping.js";
import { declare, ManagedFiles } from "../../resources/register.js";
import { ResourceType } from "../../resources/state.js";
import { mapSecrets, unseal } from "../../resources/wire.js";
import { STACK_TYPE, type StackState } from "./stack-state.js";

// The SDK takes dozens of stack traces for each resource, and maps every frame to its source. That is most of its
// time, and would tell the user nothing, since the program is ours.
Error.stackTraceLimit = 1;
Error.prepareStackTrace = (error): string => `${error.name}: ${error.message}`;
// It also sends the engine several debugging messages about each, one call at a time, which nobody will read.
Reflect.set(log, "debug", async () => {});

export interface FleetProgram {
  fleet: string;
  members: Member[];
  /** The members to register. The operation's targets must leave out the others. */
  due: ReadonlySet<Member>;
  secrets: ReadonlySet<string>;
  state: StackState;
}

/** Declares files that are already rendered, under the names that a `Fleet` gives them. Gives the stack's outputs. */
export async function runFleetProgram(program: FleetProgram): Promise<Record<string, unknown>> {
  const { fleet, members, due, secrets, state } = program;
  const parent = new ComponentResource(ResourceType.Fleet, fleet);
  const declared = members.map((member) => ({ member, finish: declare(member.name, member, secrets) }));
  for (const { member, finish } of declared) {
    if (due.has(member)) new ManagedFiles(member.type, member.name, finish(), { parent });
  }
  // What the project's own program exports stays as it was.
  const outputs = state.resources.find(({ type }) => type === STACK_TYPE)?.outputs ?? {};
  return mapSecrets({ ...outputs }, (value) => secret(unseal(value)));
}
