// The program that the command gives the engine, in place of the project's own.

import { mapSecrets, ResourceType, unseal } from "../resources/index.js";
import type { FleetRegistration } from "../resources/register-fleet.js";
import { STACK_TYPE } from "./names.js";
import type { StackState } from "./types.js";

/** Resolves to the stack's outputs. */
export type Program = () => Promise<Record<string, unknown>>;

/** Declares files that are already rendered, as a `Fleet` of that name would. */
export function fleetProgram(name: string, fleet: FleetRegistration, state: StackState): Program {
  return async () => {
    const { ComponentResource, secret }: typeof import("@pulumi/pulumi") = require("@pulumi/pulumi");
    const { registerFleet } = await import("../resources/register-fleet.js");
    await registerFleet(new ComponentResource(ResourceType.Fleet, name), fleet);
    // What the project's own program exports stays as it was.
    const outputs = state.resources.find(({ type }) => type === STACK_TYPE)?.outputs ?? {};
    return mapSecrets({ ...outputs }, (value) => secret(unseal(value)));
  };
}
