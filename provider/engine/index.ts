// Drives Pulumi: the project, its stacks, their configuration and state. Nothing here loads the SDK before it is needed.

export { adoptStrays, type Stray } from "./adopt.js";
export { Engine } from "./engine.js";
export { fleetProgram, type Program } from "./inline-program.js";
export { unlockStack } from "./keys.js";
export { ownerName, pulumiName, urnOf } from "./names.js";
export { initProject } from "./new-project.js";
export { destroyStack, type Operation, previewStack, refreshStack, updateStack } from "./operations.js";
export { findProject } from "./project.js";
export { briefProvider } from "./provider-setup.js";
export { FleetOptions } from "./resource-options.js";
export { findSelectedStack } from "./selected-stack.js";
export { deriveKeyEarly } from "./shortcuts/passphrase.js";
export { readStackConfig } from "./stack-config.js";
export { withStackLock } from "./stack-lock.js";
export { peekStackState, readStackState, requireOnlyFleet } from "./stack-state.js";
