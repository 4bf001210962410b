import { groupBy } from "../common/index.js";
import { previewStack } from "../engine/index.js";
import type { StackState } from "../engine/types.js";
import { prepareUpdate, programFor, renderFleet } from "./prepare.js";
import { plansOf } from "./results.js";
import { withRun } from "./run.js";
import type { FleetRequest, FleetResult, Operator } from "./types.js";

interface PreviewResult extends FleetResult {
  /** What the engine printed for each stack, and its count of each kind of step. */
  stacks: { stack: string; text: string; counts: Record<string, number> }[];
}

/** Has the engine preview the update of each stack. */
export function preview(request: FleetRequest, operator: Operator): Promise<PreviewResult> {
  return withRun(request, operator, async (run) => {
    const { results, updates, states } = await prepareUpdate(run, await renderFleet(run));
    const stacks = await run.eachEngine(
      groupBy(updates, ({ host }) => host.stack),
      async ([stack, own]) => {
        const state = states.get(stack) as StackState;
        const { program, targets } = programFor(run, state, own);
        const operation = { engine: run.engine, stack, state, run: run.id, targets };
        return { stack, ...(await previewStack(operation, program)) };
      },
    );
    return { plans: plansOf(results), hosts: results, stacks };
  });
}
