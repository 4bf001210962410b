import { ComponentResource, secret } from "@pulumi/pulumi";
import type { Member } from "../../resources/grouping.js";
import { declare, ManagedFiles } from "../../resources/register.js";
import { ResourceType } from "../../resources/state.js";
import { mapSecrets, unseal } from "../../resources/wire.js";
import type { Program } from "./operations.js";
import { STACK_TYPE, type StackState } from "./stack-state.js";

/** The program that declares files which are already rendered, under the names that a `Fleet` gives them. */
export function fleetProgram(
  fleet: string,
  members: Member[],
  secrets: ReadonlySet<string>,
  state: StackState,
): Program {
  return async () => {
    const parent = new ComponentResource(ResourceType.Fleet, fleet);
    const declared = members.map((member) => ({ member, finish: declare(member.name, member, secrets) }));
    for (const { member, finish } of declared) new ManagedFiles(member.type, member.name, finish(), { parent });
    // What the project's own program exports stays as it was.
    const outputs = state.resources.find(({ type }) => type === STACK_TYPE)?.outputs ?? {};
    return mapSecrets({ ...outputs }, (value) => secret(unseal(value)));
  };
}
