import { availableParallelism } from "node:os";
import pLimit from "p-limit";
import type { Log } from "../common/types.js";
import { Engine, findProject, readStackState } from "../engine/index.js";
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
  /** Maps over work that may start the engine, which needs a core to itself. */
  eachEngine<Item, Result>(items: Iterable<Item>, work: (item: Item) => Promise<Result>): Promise<Result[]>;
}

/** Does a request's work, and closes its connections afterwards. */
export async function withRun<Result>(
  request: FleetRequest,
  operator: Operator,
  work: (run: Run) => Promise<Result>,
): Promise<Result> {
  const project = await findProject(request.overrides.config, request.place);
  const engines = pLimit(Math.min(request.parallel, availableParallelism() + 1));
  try {
    return await work({
      id: newRunId(),
      request,
      operator,
      log: (level, text) => operator.notify({ kind: "message", level, text }),
      engine: new Engine(project, (folder) => operator.mayInstallEngine(folder)),
      eachEngine: (items, each) => Promise.all([...items].map((item) => engines(each, item))),
    });
  } finally {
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

/** Reads each of these hosts' stacks once. */
export async function readStates(run: Run, hosts: Destination[]): Promise<Map<string, StackState>> {
  const stacks = new Set(hosts.map(({ stack }) => stack));
  return new Map(
    await run.eachEngine(stacks, async (stack) => [stack, await readStackState(run.engine, stack)] as const),
  );
}
