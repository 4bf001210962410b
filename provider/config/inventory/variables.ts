import { isIP } from "node:net";
import { isCredential } from "./connection.js";
import type { Host, Inventory, Variables } from "./inventory.js";

/** A host's variables by Ansible's precedence. A later value replaces an earlier one whole: maps are not merged. */
export function resolveVariables(inventory: Inventory, host: Host): Variables {
  const groups = inventory.groupsOf(host);
  const layers = [...groups.map(({ vars }) => vars), ...groups.map(({ fileVars }) => fileVars), host.vars];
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
  const groups = new Map([...inventory.groups].map(([name, group]) => [name, inventory.members(group)]));
  const hostvars = new Map<string, Record<string, unknown>>();
  const result = new Map<string, Record<string, unknown>>();
  for (const [name, host] of inventory.hosts) {
    const own = {
      ...Object.fromEntries([...resolveVariables(inventory, host)].filter(([key]) => !isCredential(key))),
      inventory_hostname: name,
      inventory_hostname_short: isIP(name) ? name : name.split(".")[0],
      group_names: inventory
        .groupsOf(host)
        .slice(1)
        .map((group) => group.name)
        .sort(),
      groups,
      ...overlayOf(name),
    };
    hostvars.set(name, own);
    result.set(name, { ...own, hostvars, ...overlayOf(name) });
  }
  return result;
}
