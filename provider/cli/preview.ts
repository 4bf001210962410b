import { preview } from "./engine/operations.js";
import type { StackState } from "./engine/stack-state.js";
import { conclude, plansOf } from "./fleet/conclude.js";
import { byStack, fleetAction } from "./fleet/context.js";
import { prepareUpdate, programFor } from "./fleet/prepare.js";

export const run = fleetAction(async (context) => {
  const { engine, flags, terminal } = context;
  const { results, work, states } = await prepareUpdate(context);
  const previews = await context.eachEngine(byStack(work), async ([stack, hosts]) => {
    const state = states.get(stack) as StackState;
    const { program, targets } = programFor(context, state, hosts);
    return { stack, ...(await preview({ engine, stack, exists: state.exists, run: context.run, targets }, program)) };
  });
  if (!flags.json) terminal.printLines(previews.flatMap(({ text }) => `${text}\n`.split("\n").map((line) => [line])));
  const stacks = previews.map(({ stack, counts }) => ({ stack, counts }));
  return conclude(context, plansOf([...results.values()]), [...results.values()], { stacks });
});
