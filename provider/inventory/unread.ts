import type { Log } from "../common/types.js";
import { Decrypted } from "../config/index.js";
import { Dict, type Value } from "../python/index.js";
import type { Inventory } from "./inventory.js";
import { Locked } from "./locked.js";

const MOST_NAMES = 8;

/** Names the variables that would mean more to Ansible than they do here. Connection variables have their own check. */
export function warnOfUnreadValues(inventory: Inventory, path: string, isInDialect: () => boolean, log: Log): void {
  const [templates, encrypted] = [new Set<string>(), new Set<string>()];
  const layers = [
    ...[...inventory.groups.values()].flatMap((group) => [group.vars, group.fileVars]),
    ...[...inventory.hosts.values()].map((host) => host.vars),
  ];
  for (const [name, value] of layers.flatMap((layer) => [...layer])) {
    for (const item of name.startsWith("ansible_") ? [] : itemsOf(value)) {
      if (typeof item === "string" && /\{[{%]/.test(item)) templates.add(name);
      if (item instanceof Locked) encrypted.add(name);
    }
  }
  if (templates.size > 0 && !isInDialect()) {
    const remedy = 'To have it rendered as in Ansible, set "dialect: ansible".';
    log(
      "warning",
      `${path}: {{ }} in a value is not rendered, and reaches files as typed: ${list(templates)}. ${remedy}`,
    );
  }
  if (encrypted.size > 0) log("warning", `${path}: !vault values are not read, and are undefined: ${list(encrypted)}.`);
}

function itemsOf(value: Value): Set<Value> {
  const items = new Set([value]);
  for (const item of items) {
    if (item instanceof Decrypted) items.add(item.open());
    for (const inner of item instanceof Dict ? item.values() : Array.isArray(item) ? item : []) items.add(inner);
  }
  return items;
}

function list(names: ReadonlySet<string>): string {
  const shown = [...names].slice(0, MOST_NAMES).join(", ");
  return names.size > MOST_NAMES ? `${shown} and ${names.size - MOST_NAMES} more` : shown;
}
