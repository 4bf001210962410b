import { actingUser } from "../../resources/compare.js";
import type { Operation, Program } from "../engine/operations.js";
import { readStackState, type StackState } from "../engine/stack-state.js";
import type { HostResult } from "../output/index.js";
import { byStack, type Context, succeeded } from "./context.js";
import { inspectFleet, plannedResult } from "./inspect.js";
import { exactTargetsOf, findWork, targetsOf, type Work } from "./work.js";

export interface Prepared {
  /** By host, in the order of the selection: its plan, or why it has failed already. */
  results: Map<string, HostResult>;
  /** For the hosts that have not. */
  work: Work[];
  states: Map<string, StackState>;
}

/** Everything that `up` and `preview` find out before the engine runs a program. */
export async function prepareUpdate(context: Context): Promise<Prepared> {
  const attempts = await inspectFleet(context);
  const results = new Map(attempts.map((attempt) => [attempt.host.name, plannedResult(attempt)]));
  const ready = succeeded(attempts).filter(({ host }) => results.get(host.name)?.status === "planned");
  const stacks = [...byStack(ready).keys()];
  const states = new Map(
    await context.eachEngine(stacks, async (stack) => [stack, await readStackState(context.engine, stack)] as const),
  );
  const work = ready.map((each) => findWork(context, each, states.get(each.host.stack) as StackState));
  for (const { host, movedFrom } of work) {
    if (movedFrom === undefined) continue;
    const place = `${movedFrom.host}${movedFrom.port ? `:${movedFrom.port}` : ""} as ${actingUser(movedFrom) ?? "the login user"}`;
    context.terminal.log("warning", `${host.name} was last deployed on ${place}. The files there will be given back.`);
  }
  return { results, work, states };
}

/** The program for some hosts of one stack, and the targets that leave alone whatever has no work. */
export function programFor(
  context: Context,
  state: StackState,
  work: Work[],
): Pick<Operation, "targets"> & { program: Program } {
  const [{ fleet, host }] = work;
  const members = work.flatMap((each) => each.members);
  const exact = exactTargetsOf(context, state, work);
  const due = new Set(exact ? work.flatMap((each) => each.due) : members);
  const names = work.map((each) => each.host.name);
  return {
    targets: exact ?? targetsOf(context, host.stack, state, names),
    // Late, since it loads Pulumi.
    program: () => {
      const { runFleetProgram }: typeof import("../engine/program.js") = require("../engine/program.js");
      return runFleetProgram({ fleet, members, due, secrets: host.secrets.values, state });
    },
  };
}
