import { availableParallelism } from "node:os";
import pLimit from "p-limit";
import { newRunId, openHost } from "../../host/index.js";
import type { Host } from "../../host/types.js";
import type { Scope } from "../../plan/types.js";
import { closeAll, connect } from "../../transport/index.js";
import { Engine } from "../engine/engine.js";
import { findProject } from "../engine/project.js";
import { ownerName } from "../engine/stack-state.js";
import type { Flags } from "../flags.js";
import type { Action } from "../main.js";
import { type HostResult, Progress, type Terminal } from "../output/index.js";
import type { Destination } from "./hosts.js";

/** What every step of one command shares. */
export interface Context {
  conf?: string;
  flags: Flags;
  terminal: Terminal;
  engine: Engine;
  run: string;
  /** Maps over work that may start the engine, which needs a core to itself. */
  eachEngine<Item, Result>(items: Iterable<Item>, work: (item: Item) => Promise<Result>): Promise<Result[]>;
}

/** How one step went on one host. */
export type Attempt<Target, Value> = { host: Target; value: Value } | { host: Target; error: unknown };

/** Makes a command of a function that works on hosts. */
export function fleetAction(work: (context: Context) => Promise<number>): Action {
  return async (conf, flags, terminal) => {
    const engine = new Engine(findProject(conf, flags), terminal);
    const engines = pLimit(Math.min(flags.parallel, availableParallelism() + 1));
    const eachEngine: Context["eachEngine"] = (items, each) =>
      Promise.all([...items].map((item) => engines(each, item)));
    try {
      return await work({ conf, flags, terminal, engine, run: newRunId(), eachEngine });
    } finally {
      await closeAll();
    }
  };
}

/** Does one step on every host, a few at a time. A host that fails does so alone. */
export async function onEachHost<Target extends Destination, Value>(
  context: Context,
  title: string,
  targets: Target[],
  work: (host: Host, scope: Scope, target: Target) => Promise<Value>,
): Promise<Attempt<Target, Value>[]> {
  const names = targets.map(({ name }) => name);
  const progress = new Progress(context.terminal, title, names, { quiet: true });
  const attempt = async (host: Target): Promise<Attempt<Target, Value>> => {
    progress.update(host.name, title.toLowerCase());
    try {
      const value = await work(reach(context, host), scopeOf(context, host), host);
      progress.finish(host.name);
      return { host, value };
    } catch (error) {
      progress.finish(host.name, "failed");
      return { host, error };
    }
  };
  const limit = pLimit(context.flags.parallel);
  return Promise.all(targets.map((target) => limit(attempt, target))).finally(() => progress.stop());
}

export function succeeded<Target, Value>(attempts: Attempt<Target, Value>[]): { host: Target; value: Value }[] {
  return attempts.filter((attempt) => "value" in attempt);
}

/** The closing lines of the hosts where a step failed. */
export function failures<Value>(attempts: Attempt<Destination, Value>[]): HostResult[] {
  return attempts.flatMap(({ host, ...attempt }) =>
    "error" in attempt ? [{ host: host.name, status: "failed", error: attempt.error }] : [],
  );
}

export function reach({ terminal }: Context, { name, connection }: Destination): Host {
  return openHost(
    connect(connection, (notice) => terminal.log("info", notice)),
    name,
  );
}

export function scopeOf({ engine }: Context, { name, stack }: Destination): Scope {
  return { stack: ownerName(engine, stack), host: name };
}

export function byStack<Item extends { host: Destination }>(items: Item[]): Map<string, Item[]> {
  const stacks = new Map<string, Item[]>();
  for (const item of items) stacks.set(item.host.stack, [...(stacks.get(item.host.stack) ?? []), item]);
  return stacks;
}
