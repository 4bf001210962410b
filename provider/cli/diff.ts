import { ExitCode } from "../common/index.js";
import { diff } from "../fleet/index.js";
import { conclude, fleetAction } from "./fleet-action.js";
import { printPlans } from "./output/plans.js";

export const run = fleetAction(async (request, operator) => {
  const { flags, terminal } = operator;
  const result = await diff(request, operator);
  if (!flags.json) printPlans(terminal, result.plans, { fold: !flags.full });
  return conclude(operator, result) || (flags.exitCode && result.differs ? ExitCode.differences : 0);
});
