import { availableParallelism } from "node:os";
import pLimit from "p-limit";
import type { Log } from "../common/types.js";
import { Engine, findProject, type peekStackState, readStackState, unlockStack } from "../engine/index.js";
import type { StackState } from "../engine/types.js";
import { newRunId } from "../host/index.js";
import { closeAll } from "../transport/index.js";
import type { Destination, FleetRequest, Operator, Phase } from "./types.js";

/** What every step of one request shares. */
export interface Run {
  /** The same in every host's journal. */
  id: string;
  request: FleetRequest;
  operator: Operator;
  log: Log;
  engine: Engine;
  /** Maps over work that may start the engine, which keeps a core busy for about half of its life. */
  eachEngine<Item, Result>(items: Iterable<Item>, work: (item: Item) => Promise<Result>): Promise<Result[]>;
}

/** Does a request's work, and closes its connections afterwards. */
export async function withRun<Result>(
  request: FleetRequest,
  operator: Operator,
  work: (run: Run) => Promise<Result>,
): Promise<Result> {
  const project = await findProject(request.overrides.config, request.place);
  const engines = pLimit(Math.min(request.parallel, 2 * availableParallelism() + 1));
  // A second plan finds the same things to warn of.
  const warned = new Set<string>();
  const log: Log = (level, text) => {
    if (!warned.has(text)) operator.notify({ kind: "message", level, text });
    if (level === "warning") warned.add(text);
  };
  const engine = new Engine(project, (folder) => operator.mayInstallEngine(folder));
  try {
    return await work({
      id: newRunId(),
      request,
      operator,
      log,
      engine,
      eachEngine: (items, each) => Promise.all([...items].map((item) => engines(each, item))),
    });
  } finally {
    engine.close();
    await closeAll();
  }
}

/** Tells the operator when some work on these hosts begins and ends. */
export function inPhase<Result>(
  run: Run,
  phase: Phase,
  hosts: Destination[],
  work: () => Promise<Result>,
): Promise<Result> {
  run.operator.notify({ kind: "phase", phase, hosts: hosts.map(({ name }) => name) });
  return work().finally(() => run.operator.notify({ kind: "phase ended" }));
}

/** By stack. One that `read` could not get at has none. */
export type States = Map<string, StackState | undefined>;

/** Reads each of these hosts' stacks once. */
export async function readStates(
  run: Run,
  hosts: Destination[],
  read: typeof peekStackState = readStackState,
): Promise<States> {
  const stacks = new Set(hosts.map(({ stack }) => stack));
  return new Map(await run.eachEngine(stacks, async (stack) => [stack, await read(run.engine, stack)] as const));
}

/** Fails unless the engine runs and each of these hosts' stacks has a key that we can use. */
export async function unlockStacks(run: Run, hosts: Destination[], states: States): Promise<void> {
  const stacks = new Set(hosts.map(({ stack }) => stack));
  await run.eachEngine(stacks, (stack) => unlockStack(run.engine, stack, states.get(stack)));
}
