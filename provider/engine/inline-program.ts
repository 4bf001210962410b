// The programs that the command gives the engine, in place of the project's own.

import { mapSecrets, ResourceType, unseal } from "../resources/index.js";
import type { FleetRegistration } from "../resources/register-fleet.js";
import { STACK_TYPE } from "./names.js";
import { FleetOptions } from "./resource-options.js";
import type { StackState } from "./types.js";

/** Resolves to the stack's outputs. */
export type Program = () => Promise<Record<string, unknown>>;

/** Declares files that are already rendered, as the stack's `Fleet` would. */
export function fleetProgram(fleet: FleetRegistration, state: StackState): Program {
  const options = FleetOptions.of(state);
  return programOf(state, async () => {
    const { ComponentResource } = loadSdk();
    const { registerFleet } = await import("../resources/register-fleet.js");
    const parent = new ComponentResource(ResourceType.Fleet, options.fleetName, {}, options.ofFleet);
    await registerFleet(parent, { ...fleet, optionsOf: (name) => options.ofMember(name) });
  });
}

/** Does some work, and leaves what the project's own program exports as it was. */
export function programOf(state: StackState, work: () => Promise<unknown>): Program {
  return async () => {
    await work();
    const outputs = state.resources.find(({ type }) => type === STACK_TYPE)?.outputs ?? {};
    return mapSecrets({ ...outputs }, (value) => loadSdk().secret(unseal(value)));
  };
}

function loadSdk(): typeof import("@pulumi/pulumi") {
  return require("@pulumi/pulumi");
}
