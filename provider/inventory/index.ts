// Hosts, groups and their variables, from an Ansible inventory or a list.

import { combineErrors, didYouMean, type TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { holdsVaulted, Vault } from "../config/index.js";
import { parseConnection } from "../transport/index.js";
import type { ConnectionOptions } from "../transport/types.js";
import { describeConflicts } from "./conflicts.js";
import { connectionOf, vaultedSettingsOf } from "./connection.js";
import { type HostList, type ListedHost, readHostList } from "./host-list.js";
import { attempt, type Host, Inventory, mistake } from "./inventory.js";
import { applyLimit } from "./limit.js";
import type { Target } from "./types.js";
import { failuresOf, originsOf, resolveVariables, templateVariables } from "./variables.js";

export { isConnectionVariable, isCredential } from "./connection.js";
export { isFleetDefault, loneHostVariables } from "./variables.js";

export interface TargetOptions {
  /** With `inventory`, these are picked from it. With neither, the one target is `localhost`. */
  hosts?: HostList;
  /** A file or folder in Ansible's formats. */
  inventory?: string;
  /** An Ansible host pattern. */
  limit?: string;
  /** Of those that `limit` keeps, only these are selected. */
  only?: readonly string[];
  /** Default: one with no password. */
  vault?: Vault;
  /** Defaults for every host; the inventory's variables and a host's own connection overrule them. */
  sshConfig?: string;
  sudo?: boolean | string;
  journal?: string;
  log: Log;
}

export interface Targets {
  /** Never connect to one that is not selected: if its settings are unusable, its connection is only its name. */
  all: Target[];
  /** Those of `all` that `limit` keeps, in the same order. */
  selected: Target[];
}

/** The hosts to work on, each with its connection and its template variables. Connects to nothing. */
export async function selectTargets(options: TargetOptions): Promise<Targets> {
  const listed = readHostList(options.hosts ?? (options.inventory === undefined ? ["localhost"] : []));
  const inventory = await loadInventory(options, listed);
  const names = options.hosts || listed.size > 0 ? [...listed.keys()] : inventory.members(inventory.all);
  const hosts = findHosts(inventory, names, options.inventory);
  const limited = options.limit === undefined ? names : applyLimit(inventory, names, options.limit, options.log);
  const kept = new Set([...limited].filter((name) => options.only?.includes(name) ?? true));
  const chosen = hosts.filter(({ name }) => kept.has(name));
  const failures = chosen.flatMap((host) => failuresOf(inventory, host));
  if (failures.length > 0) throw combineErrors(failures);
  const vars = templateVariables(inventory, (name) => listed.get(name)?.vars);

  const errors: TmplError[] = [];
  const warnings = new Set<string>();
  const all = hosts.map((host): Target => {
    const { name } = host;
    let connection: ConnectionOptions = { host: name };
    const warn = (message: string): unknown => kept.has(name) && warnings.add(message);
    const own = resolveVariables(inventory, host);
    // Nothing is decrypted for a host that is not selected.
    if (!kept.has(name)) for (const [key, value] of own) if (holdsVaulted(value)) own.delete(key);
    attempt(kept.has(name) ? errors : [], name, () => {
      const inherited = connectionOf(name, own, options, warn);
      connection = parseConnection({ sshConfig: options.sshConfig, ...inherited, ...listed.get(name)?.connection });
    });
    const vaulted = vaultedSettingsOf(own, connection);
    return {
      name,
      connection,
      ...(vaulted.length > 0 && { vaulted }),
      vars: vars.get(name) ?? {},
      originsOf: (key) => originsOf(inventory, host, key),
    };
  });
  if (errors.length > 0) throw combineErrors(errors);
  for (const warning of warnings) options.log("warning", `${options.inventory}: ${warning}`);
  for (const conflict of describeConflicts(inventory, chosen)) options.log("warning", conflict);
  return { all, selected: all.filter(({ name }) => kept.has(name)) };
}

async function loadInventory(options: TargetOptions, listed: Map<string, ListedHost>): Promise<Inventory> {
  if (options.inventory !== undefined) {
    const { readInventory } = await import("./sources.js");
    return readInventory(options.inventory, { vault: options.vault ?? new Vault(), log: options.log });
  }
  const inventory = new Inventory();
  for (const name of listed.keys()) inventory.addHost(name, inventory.ungrouped);
  return inventory.settle();
}

function findHosts(inventory: Inventory, names: readonly string[], path: string | undefined): Host[] {
  const errors = names
    .filter((name) => !inventory.hosts.has(name))
    .map((name) => {
      const hint = inventory.groups.has(name)
        ? " To pick a group, use --limit."
        : didYouMean(name, inventory.hosts.keys());
      return mistake(`${path}: has no host "${name}".${hint}`);
    });
  if (errors.length > 0) throw combineErrors(errors);
  return names.flatMap((name) => inventory.hosts.get(name) ?? []);
}
