// Finds a name that the inventory gives two ways to connect. Ansible takes it for one host and picks in silence, so
// that `--limit staging` may reach production.

import { groupBy } from "../common/index.js";
import { Decrypted, holdsVaulted, Unsafe, Wrapped } from "../config/index.js";
import { connectionKeys, findKey, meansTrue } from "./connection.js";
import type { Assignment, Group, Host, Inventory } from "./inventory.js";
import { resolveVariables } from "./variables.js";

/** These choose the machine. For the others, one group's value may well be meant to beat another's. */
const ADDRESS = /^ansible_(ssh_)?(host|port|connection)$/;
/** Any other value may be or hold a password. */
const PRINTABLE = /^ansible_(ssh_)?(host|port|connection|user)$/;

/** A warning for each conflict. Hosts that share one, as those of a range do, share its warning. */
export function describeConflicts(inventory: Inventory, hosts: readonly Host[]): string[] {
  const found = hosts.flatMap((host) => conflictsOf(inventory, host).map((text) => ({ name: host.name, text })));
  return [...groupBy(found, ({ text }) => text)].map(([text, [{ name }, ...others]]) => {
    const subject = others.length === 0 ? `"${name}"` : `"${name}", like ${others.length} more,`;
    return `The host ${subject} ${text} A name is one host, whatever its group: give each machine its own.`;
  });
}

function conflictsOf(inventory: Inventory, host: Host): string[] {
  const groups = inventory.groupsOf(host);
  const vars = resolveVariables(inventory, host);
  const lines = host.assignments.filter(({ isFromFolder }) => !isFromFolder);
  return connectionKeys.flatMap((keys) => {
    const key = findKey(vars, keys);
    const used = key === undefined ? undefined : meaningOf({ key, value: vars.get(key) ?? null });
    const own = lastAtEachPlace(lines, keys);
    const lost = own.find(({ isIgnored, ...given }) => isIgnored && meaningOf(given) !== used);
    if (lost && own.every((one) => meaningOf(one) === meaningOf(lost))) {
      return `has ${show(lost)}, which is not used, because it is first named at ${host.place}, with no port.`;
    }
    const isOpen = key !== undefined && ADDRESS.test(key) && !host.vars.has(key);
    const rivals = isOpen && own.length === 0 ? rivalsAmong(inventory, groups, keys) : own;
    const values = groupBy(rivals, meaningOf);
    if (values.size < 2) return [];
    const winner = used === undefined ? undefined : values.get(used)?.[0];
    const outcome = winner ? `The one at ${winner.place} is used.` : "Another value overrides them.";
    return `has ${[...values.values()].map(([first]) => show(first)).join(", but ")}. ${outcome}`;
  });
}

/** What the host's groups say, except those that a child, or a higher priority, is there to overrule. */
function rivalsAmong(inventory: Inventory, groups: Group[], keys: readonly string[]): Assignment[] {
  const speaking = groups.filter(({ assignments }) => lastAtEachPlace(assignments, keys).length > 0);
  const isOverruled = (group: Group): boolean =>
    speaking.some((other) => other.priority > group.priority || inventory.isAbove(group, other));
  return speaking
    .filter((group) => !isOverruled(group))
    .flatMap(({ assignments }) => lastAtEachPlace(assignments, keys).slice(-1));
}

function lastAtEachPlace(assignments: readonly Assignment[], keys: readonly string[]): Assignment[] {
  const relevant = assignments.filter(({ key, value }) => keys.includes(key) && (value ?? "") !== "");
  return [...new Map(relevant.map((one) => [one.place, one])).values()];
}

function meaningOf({ key, value }: Pick<Assignment, "key" | "value">): string {
  if (value instanceof Decrypted) return meaningOf({ key, value: value.open() });
  // A `!vault` value is not decrypted only to be compared.
  const text = value instanceof Unsafe ? value.text : value instanceof Wrapped ? "!vault" : String(value);
  return key === "ansible_become" ? String(meansTrue(text)) : text;
}

function show({ key, value, place }: Assignment): string {
  const text = meaningOf({ key, value });
  const isShown = PRINTABLE.test(key) && /^[\w.:-]+$/.test(text) && !holdsVaulted(value);
  return `${isShown ? `${key}=${text}` : `one ${key}`} at ${place}`;
}
