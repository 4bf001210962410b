import { didYouMean, expandHome, settleAll } from "../common/index.js";
import type { Log } from "../common/types.js";
import { holdsVaulted, Vault } from "../config/index.js";
import { parseConnection } from "../transport/index.js";
import type { ConnectionOptions } from "../transport/types.js";
import { describeConflicts } from "./conflicts.js";
import { connectionOf, vaultedSettingsOf } from "./connection.js";
import { type HostList, type ListedHost, readHostList } from "./host-list.js";
import { type Host, Inventory } from "./inventory.js";
import { applyLimit } from "./limit.js";
import { attempt, mistake, throwAll } from "./mistakes.js";
import { evaluateConnection, hasOwnVariables } from "./playbook.js";
import type { Playbook, Target } from "./types.js";
import { warnOfUnreadValues } from "./unread.js";
import { failuresOf, originsOf, resolveVariables, templateVariables } from "./variables.js";

export interface TargetOptions {
  /** With `inventory`, these are picked from it. With neither, the one target is `localhost`. */
  hosts?: HostList;
  /** A file or folder in Ansible's formats. */
  inventory?: string;
  /** An Ansible host pattern. */
  limit?: string;
  /** Of those that `limit` keeps, only these are selected. */
  only?: readonly string[];
  /** Only the names are wanted, so a host whose settings are unusable is no mistake. */
  isTentative?: boolean;
  playbook?: Playbook;
  /** Default: one with no password. */
  vault?: Vault;
  /** Defaults for every host; the inventory's variables and a host's own connection overrule them. */
  sshConfig?: string;
  sudo?: boolean | string;
  journal?: string;
  log: Log;
}

interface Targets {
  /** Never connect to one that is not selected: if its settings are unusable, its connection is only its name. */
  all: Target[];
  /** Those of `all` that `limit` keeps, in the same order. */
  selected: Target[];
}

/** An inventory, and what each of its hosts' templates see. */
interface Source {
  inventory: Inventory;
  vars: Map<string, Record<string, unknown>>;
}

/** The hosts to work on, each with its connection and its template variables. Connects to nothing. */
export async function selectTargets(options: TargetOptions): Promise<Targets> {
  const { playbook, log } = options;
  const listed = readHostList(options.hosts ?? (options.inventory === undefined ? ["localhost"] : []));
  const plain = await load(options, listed);
  const { inventory } = plain;
  const names = options.hosts || listed.size > 0 ? [...listed.keys()] : inventory.members(inventory.all);
  const hosts = findHosts(inventory, names, options.inventory);
  const limited = options.limit === undefined ? names : applyLimit(inventory, names, options.limit, log);
  const kept = new Set([...limited].filter((name) => options.only?.includes(name) ?? true));
  const isInDialect = (name: string): boolean => playbook?.isInDialect(name) ?? false;
  if (options.inventory !== undefined)
    warnOfUnreadValues(
      inventory,
      expandHome(options.inventory),
      () => kept.size > 0 && [...kept].every(isInDialect),
      log,
    );
  // In Ansible's dialect a host also gets the variables beside the playbook. They go into a second reading of the
  // inventory, so that the other hosts do not see them.
  const isWider = playbook && hasOwnVariables(playbook, options.inventory) && [...kept].some(isInDialect);
  const wider = isWider ? await load(options, listed, playbook) : plain;

  const warnings = new Set<string>();
  const targetOf = async (name: string, isNeeded: boolean): Promise<Target> => {
    const source = wider !== plain && isNeeded && isInDialect(name) ? wider : plain;
    const host = source.inventory.hosts.get(name) as Host;
    const own = resolveVariables(source.inventory, host);
    const target = {
      name,
      vars: source.vars.get(name) ?? {},
      originsOf: (key: string) => originsOf(source.inventory, host, key),
      connectionOf: async (other: string) => (await targetOf(other, true)).connection,
    };
    const errors = isNeeded ? failuresOf(source.inventory, host) : [];
    throwAll(errors);
    // Nothing is decrypted or evaluated for a host that is not selected.
    if (!isNeeded) for (const [key, value] of own) if (holdsVaulted(value)) own.delete(key);
    if (isNeeded && playbook) await evaluateConnection(own, target, playbook);
    let connection: ConnectionOptions = { host: name };
    attempt(errors, name, () => {
      const inherited = connectionOf(name, own, options, (message) => isNeeded && warnings.add(message));
      connection = parseConnection({ sshConfig: options.sshConfig, ...inherited, ...listed.get(name)?.connection });
    });
    if (isNeeded) throwAll(errors);
    const vaulted = vaultedSettingsOf(own, connection);
    return { ...target, connection, ...(vaulted.length > 0 && { vaulted }) };
  };
  const all = await settleAll(hosts.map(({ name }) => targetOf(name, kept.has(name) && !options.isTentative)));
  for (const warning of warnings) log("warning", `${options.inventory ?? playbook?.folder}: ${warning}`);
  const chosen = hosts.filter(({ name }) => kept.has(name));
  for (const conflict of describeConflicts(inventory, chosen)) log("warning", conflict);
  return { all, selected: all.filter(({ name }) => kept.has(name)) };
}

async function load(options: TargetOptions, listed: Map<string, ListedHost>, playbook?: Playbook): Promise<Source> {
  const reading = { vault: options.vault ?? new Vault(), log: options.log };
  let inventory = new Inventory();
  if (options.inventory === undefined) {
    for (const name of listed.keys()) inventory.addHost(name, inventory.ungrouped);
    inventory.settle();
  } else {
    // With a playbook this is the second reading, and the first has given the warnings.
    const { readInventory } = await import("./sources.js");
    inventory = readInventory(options.inventory, playbook ? { ...reading, log: () => {} } : reading);
  }
  if (playbook) (await import("./vars-folders.js")).readVarsFolders(inventory, playbook.folder, reading, true);
  return { inventory, vars: templateVariables(inventory, (name) => listed.get(name)?.vars) };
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
  throwAll(errors);
  return names.flatMap((name) => inventory.hosts.get(name) ?? []);
}
