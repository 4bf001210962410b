import { preview } from "../fleet/index.js";
import { conclude, fleetAction } from "./fleet-action.js";

export const run = fleetAction(async (request, operator) => {
  const { flags, terminal } = operator;
  const { stacks, ...result } = await preview(request, operator);
  if (!flags.json) terminal.printLines(stacks.flatMap(({ text }) => `${text}\n`.split("\n").map((line) => [line])));
  return conclude(operator, result, { stacks: stacks.map(({ stack, counts }) => ({ stack, counts })) });
});
