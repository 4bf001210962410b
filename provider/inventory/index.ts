// Hosts, groups and their variables, from an Ansible inventory or a list.

export { isConnectionVariable, isCredential } from "./connection.js";
export { selectTargets, type TargetOptions } from "./targets.js";
export { isFleetDefault, loneHostVariables } from "./variables.js";
