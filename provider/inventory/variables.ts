import { isIP } from "node:net";
import type { TmplError } from "../common/index.js";
import { isCredential } from "./connection.js";
import { type Host, Inventory, type Variables } from "./inventory.js";
import { Unreadable } from "./locked.js";

const OUR_NAMES = ["inventory_hostname", "inventory_hostname_short", "group_names", "groups", "hostvars"];
const fleetDefaults = new WeakSet<object>();

/** A host's variables by Ansible's precedence. A later value replaces an earlier one whole: maps are not merged. */
export function resolveVariables(inventory: Inventory, host: Host): Variables {
  const groups = inventory.groupsOf(host);
  const [all, ...others] = groups;
  const ofFolders = [[all], others].flatMap((some) => [
    ...some.map(({ fileVars }) => fileVars),
    ...some.map(({ playbookVars }) => playbookVars),
  ]);
  const layers = [...groups.map(({ vars }) => vars), ...ofFolders, host.vars];
  const resolved: Variables = new Map();
  for (const layer of layers) for (const [name, value] of layer) resolved.set(name, value);
  return resolved;
}

/**
 * What each host's templates see: its variables without credentials, Ansible's four about the fleet, and on top
 * those given in code. All hosts share one `groups` and one `hostvars`.
 */
export function templateVariables(
  inventory: Inventory,
  overlayOf: (name: string) => Record<string, unknown> | undefined,
): Map<string, Record<string, unknown>> {
  // Plain objects, which the template engine reads key by key. It would copy a Map whole, for every host.
  const groups = asFleetDefault(
    Object.fromEntries([...inventory.groups].map(([name, group]) => [name, inventory.members(group)])),
  );
  const hostvars: Record<string, object> = asFleetDefault(Object.create(null));
  const result = new Map<string, Record<string, unknown>>();
  for (const [name, host] of inventory.hosts) {
    const [, ...ownGroups] = inventory.groupsOf(host);
    hostvars[name] = {
      ...Object.fromEntries([...resolveVariables(inventory, host)].filter(([key]) => !isCredential(key))),
      inventory_hostname: name,
      inventory_hostname_short: name.includes(".") && !isIP(name) ? name.split(".")[0] : name,
      group_names: asFleetDefault(ownGroups.map((group) => group.name).sort()),
      groups,
      ...overlayOf(name),
    };
    result.set(name, { ...hostvars[name], hostvars, ...overlayOf(name) });
    const [failure] = failuresOf(inventory, host);
    if (failure) hostvars[name] = new Unreadable(failure);
  }
  return result;
}

/** Why some of a host's variables cannot be decrypted. */
export function failuresOf(inventory: Inventory, host: Host): TmplError[] {
  return [...inventory.groupsOf(host), host].flatMap(({ failure }) => failure ?? []);
}

/** Where a host's variable was set, the strongest first. */
export function originsOf(inventory: Inventory, host: Host, name: string): { place: string; value: unknown }[] {
  if (isCredential(name) || name === "ansible_group_priority") return [];
  const [all, ...others] = inventory
    .groupsOf(host)
    .map(({ assignments }) => assignments.filter(({ key }) => key === name));
  const ofFolders = [all, others.flat()].flatMap((some) => [
    ...some.filter(({ isFromFolder, isFromPlaybook }) => isFromFolder && !isFromPlaybook),
    ...some.filter(({ isFromPlaybook }) => isFromPlaybook),
  ]);
  return [
    ...[all, ...others].flat().filter(({ isFromFolder }) => !isFromFolder),
    ...ofFolders,
    ...host.assignments.filter(({ key, isIgnored }) => key === name && !isIgnored),
    ...(OUR_NAMES.includes(name) ? [{ place: "built in", value: null }] : []),
  ].reverse();
}

/** What the templates of a host would see if it were the only one of a list. */
export function loneHostVariables(name: string): Record<string, unknown> {
  const inventory = new Inventory();
  inventory.addHost(name, inventory.ungrouped);
  return templateVariables(inventory.settle(), () => undefined).get(name) ?? {};
}

/** True of our own `groups`, `group_names` and `hostvars`, which no user set, and which a YAML key should beat. */
export function isFleetDefault(value: unknown): boolean {
  return typeof value === "object" && value !== null && fleetDefaults.has(value);
}

function asFleetDefault<Made extends object>(value: Made): Made {
  fleetDefaults.add(value);
  return value;
}
