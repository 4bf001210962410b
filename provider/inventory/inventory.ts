import type { TmplError } from "../common/index.js";
import type { Value } from "../python/index.js";
import { openedText } from "./locked.js";
import { Excess, mistake } from "./mistakes.js";

/** A range lists thousands of hosts in a line, and each takes memory. */
const MOST_LISTINGS = 500_000;
const MOST_DEPTH = 500;

export type Variables = Map<string, Value>;

/** Gives what an inventory holds for a variable's value. That of an encrypted file makes it secret. */
export type Mark = (value: Value) => Value;

/** Where a variable was given a value. */
export interface Assignment {
  key: string;
  value: Value;
  /** `file:line`, or `file:line:column`. */
  place: string;
  /** A port after a name that has been listed before. */
  isIgnored?: boolean;
  /** It is in `group_vars/` or `host_vars/`. */
  isFromFolder?: boolean;
  /** That folder is beside the playbook. */
  isFromPlaybook?: boolean;
}

/** What one line of an inventory says about a host. */
interface HostLine {
  place: string;
  vars: Variables;
  port?: number;
}

export interface Group {
  readonly name: string;
  readonly hosts: Set<Host>;
  readonly children: Set<Group>;
  readonly parents: Set<Group>;
  /** From the inventory itself. */
  readonly vars: Variables;
  /** From `group_vars/`. */
  readonly fileVars: Variables;
  /** From `group_vars/` beside the playbook. */
  readonly playbookVars: Variables;
  readonly assignments: Assignment[];
  priority: number;
  /** Why a file of its variables cannot be decrypted. It matters only where they are needed. */
  failure?: TmplError;
}

export interface Host {
  readonly name: string;
  readonly groups: Set<Group>;
  readonly vars: Variables;
  /** Where it is first named, and what its lines in the inventory say. */
  readonly place?: string;
  readonly assignments: Assignment[];
  /** As for a group. */
  failure?: TmplError;
}

/** Hosts and groups, in the order in which they were first named. */
export class Inventory {
  readonly hosts = new Map<string, Host>();
  readonly groups = new Map<string, Group>();
  readonly all = this.addGroup("all");
  readonly ungrouped = this.addGroup("ungrouped");
  readonly #depths = new Map<Group, number>();
  readonly #heights = new Map<Group, number>();
  #listings = 0;

  constructor() {
    this.addChild(this.all, this.ungrouped);
  }

  addGroup(name: string): Group {
    const group = this.groups.get(name) ?? {
      name,
      hosts: new Set(),
      children: new Set(),
      parents: new Set(),
      vars: new Map(),
      fileVars: new Map(),
      playbookVars: new Map(),
      assignments: [],
      priority: 1,
    };
    this.groups.set(name, group);
    return group;
  }

  addChild(parent: Group, child: Group): void {
    if (child === this.all || reach([parent], "parents").has(child)) {
      throw mistake(`the group "${child.name}" would contain itself through "${parent.name}". Remove it from there.`);
    }
    this.#raise(parent, (this.#heights.get(child) ?? 0) + 1);
    parent.children.add(child);
    child.parents.add(parent);
  }

  /** As in Ansible, a port after the name counts only where the host is first named. */
  addHost(name: string, group: Group, line?: HostLine): void {
    const known = this.hosts.get(name);
    const host: Host = known ?? { name, groups: new Set(), vars: new Map(), place: line?.place, assignments: [] };
    this.hosts.set(name, host);
    host.groups.add(group);
    group.hosts.add(host);
    if (!line) return;
    if (++this.#listings > MOST_LISTINGS) throw new Excess(`hosts are listed more than ${MOST_LISTINGS} times.`);
    const { place, vars, port } = line;
    if (port !== undefined) {
      if (!known) host.vars.set("ansible_port", port);
      host.assignments.push({ key: "ansible_port", value: port, place, isIgnored: known !== undefined });
    }
    for (const [key, value] of vars) {
      host.vars.set(key, value);
      host.assignments.push({ key, value, place });
    }
  }

  setVariable(group: Group, name: string, value: Value, place: string): void {
    group.assignments.push({ key: name, value, place });
    if (name !== "ansible_group_priority") group.vars.set(name, value);
    else if (/^-?\d+$/.test(openedText(value))) group.priority = Number(openedText(value));
    else throw mistake("ansible_group_priority must be a whole number.");
  }

  /** Puts every group under `all`, and just the hosts with no other group in `ungrouped`. Call it after adding. */
  settle(): this {
    for (const group of this.groups.values()) {
      if (group !== this.all && group.parents.size === 0) this.addChild(this.all, group);
    }
    for (const host of this.hosts.values()) {
      if ([...host.groups].every((group) => group === this.all || group === this.ungrouped)) {
        this.addHost(host.name, this.ungrouped);
      } else {
        host.groups.delete(this.ungrouped);
        this.ungrouped.hosts.delete(host);
      }
    }
    return this;
  }

  /** The names of a group's own hosts, then of its children's, level by level. */
  members(group: Group): string[] {
    const hosts = new Set([...reach([group], "children")].flatMap(({ hosts }) => [...hosts]));
    return [...hosts].map(({ name }) => name);
  }

  /** Every group that a host is in, from `all` to the one whose variables win: by depth, priority and name. */
  groupsOf(host: Host): Group[] {
    return [...reach(host.groups, "parents")].sort(
      (a, b) => this.#depth(a) - this.#depth(b) || a.priority - b.priority || (a.name < b.name ? -1 : 1),
    );
  }

  isAbove(group: Group, other: Group): boolean {
    return reach(other.parents, "parents").has(group);
  }

  /** Notes that a group has so many levels below it. */
  #raise(group: Group, height: number): void {
    if (height <= (this.#heights.get(group) ?? 0)) return;
    if (height > MOST_DEPTH) throw new Excess(`groups are nested deeper than the limit of ${MOST_DEPTH}.`);
    this.#heights.set(group, height);
    for (const parent of group.parents) this.#raise(parent, height + 1);
  }

  #depth(group: Group): number {
    const depth = this.#depths.get(group) ?? Math.max(-1, ...[...group.parents].map((up) => this.#depth(up))) + 1;
    this.#depths.set(group, depth);
    return depth;
  }
}

// A set visits what is added while it is being walked, which makes this breadth first.
function reach(start: Iterable<Group>, direction: "parents" | "children"): Set<Group> {
  const found = new Set(start);
  for (const group of found) for (const next of group[direction]) found.add(next);
  return found;
}
