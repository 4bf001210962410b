// What one stack declares today, gathered from briefings and from the inputs that the engine has had checked.

import { basename } from "node:path";
import { isUnderHome } from "../common/index.js";
import type { Company, Holder, Service } from "../plan/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import type { Briefing, HostBriefing } from "./briefing.js";
import { isSameRoute } from "./connections.js";
import { Gathering } from "./gathering.js";

/** What is declared on a host, through one way of reaching it. */
export interface Declared {
  host: string;
  connection: ConnectionOptions;
  wishes: Map<string, string>;
  /** The declared paths, by their last part. */
  byName: Map<string, string[]>;
}

export class Declarations {
  /** The stack's earlier names, as far as we know them. */
  readonly formerStacks = new Set<string>();
  /** The hosts on which something has failed in this run. */
  readonly failed = new Set<string>();
  /** The resources whose host name no longer leads to the journal that has them. */
  readonly departed = new Set<string>();
  readonly #declared = new Map<string, Declared[]>();
  readonly #briefed = new Map<string, HostBriefing>();
  readonly #services = new Map<string, Record<string, Service>>();
  readonly #successors = new Map<string, string>();
  readonly #approved = new Map<string, Set<string>>();
  readonly #gatherings = new Map<string, Gathering>();
  #plan: Briefing["plan"];

  constructor(public stack: string) {}

  /** Whether the command has shown a plan, beyond which nothing may be done. */
  get isPlanned(): boolean {
    return this.#plan !== undefined;
  }

  addBriefing({ hosts, plan }: Briefing): this {
    this.#plan = plan;
    for (const name of plan?.formerStacks ?? []) this.formerStacks.add(name);
    for (const id of plan?.departed ?? []) this.departed.add(id);
    for (const host of hosts) {
      this.add(host);
      for (const name of [...(host.formerNames ?? []), host.name]) this.#briefed.set(name, host);
      this.#approved.set(host.name, new Set(host.approved));
      this.#gatherings.set(host.name, new Gathering(host.due));
    }
    return this;
  }

  add({ name, connection, wishes = [], services }: HostBriefing): void {
    const routes = this.#declared.get(name) ?? [];
    const known = routes.find((each) => isSameRoute(each.connection, connection));
    const declared = known ?? { host: name, connection, wishes: new Map(), byName: new Map() };
    if (!known) this.#declared.set(name, [...routes, declared]);
    for (const [path, wish] of wishes) {
      if (!declared.wishes.has(path))
        declared.byName.set(basename(path), [...(declared.byName.get(basename(path)) ?? []), path]);
      declared.wishes.set(path, wish);
    }
    this.#services.set(name, { ...this.#services.get(name), ...services });
  }

  /** Notes that a host was found in the journal that another name had led to. */
  addSuccessor(former: string, name: string): void {
    if (former !== name) this.#successors.set(former, name);
  }

  /** The briefing of a host, by its name or a former one. */
  briefingOf(name: string): HostBriefing | undefined {
    return this.#briefed.get(name);
  }

  nameOf(recorded: string): string {
    return this.#briefed.get(recorded)?.name ?? recorded;
  }

  approvedFor(name: string): ReadonlySet<string> | undefined {
    return this.isPlanned ? (this.#approved.get(name) ?? new Set()) : undefined;
  }

  /** Waits for the host's other resources that have work, if the command has said how many there are. */
  async gather(name: string): Promise<void> {
    await this.#gatherings.get(name)?.join();
  }

  /** Today's connections of a host. */
  connectionsOf(name: string): ConnectionOptions[] {
    const routes = this.#declared.get(name) ?? this.#declared.get(this.#successors.get(name) ?? "") ?? [];
    return routes.map(({ connection }) => connection);
  }

  servicesOf(name: string): Record<string, Service> {
    return this.#services.get(name) ?? {};
  }

  /** What is declared through this very connection. */
  through(name: string, connection: ConnectionOptions): Declared | undefined {
    return this.#declared.get(name)?.find((each) => isSameRoute(each.connection, connection));
  }

  /** What is declared in other ways, and may be on the same machine all the same. */
  besides(name: string, connection: ConnectionOptions): Declared[] {
    const own = this.through(name, connection);
    const twins = this.#briefed.get(name)?.twins;
    const names = twins ? [name, ...twins] : [...this.#declared.keys()];
    return names.flatMap((each) => this.#declared.get(each) ?? []).filter((each) => each !== own);
  }

  /** For a request on one of the stack's hosts. */
  get company(): Company {
    return { formerStacks: [...this.formerStacks], wishOf: (holder) => this.#wishOf(holder) };
  }

  #wishOf({ host, path, resource }: Holder): string | null | undefined {
    if (this.departed.has(resource)) return null;
    const wish = this.#declared
      .get(host)
      ?.find(({ wishes }) => wishes.has(path))
      ?.wishes.get(path);
    if (wish !== undefined) return wish;
    const briefed = this.#briefed.get(host);
    const isGone = briefed ? briefed.wishes !== undefined : this.#plan?.recordedHosts?.includes(host) === false;
    return isGone ? null : undefined;
  }
}

/** The declared paths that may lead to the same files as these. An absolute one is the best candidate for itself. */
export function candidatesFor(paths: string[], { wishes, byName }: Declared): string[] {
  const isItself = (path: string): boolean => !isUnderHome(path) && wishes.has(path);
  const names = new Set(paths.filter((path) => !isItself(path)).map((path) => basename(path)));
  return [...paths.filter(isItself), ...[...names].flatMap((name) => byName.get(name) ?? [])];
}
