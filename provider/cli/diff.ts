import { ExitCode } from "../errors.js";
import { isSettled } from "../resources/observe.js";
import { conclude } from "./fleet/conclude.js";
import { fleetAction, succeeded } from "./fleet/context.js";
import { inspectFleet, plannedResult } from "./fleet/inspect.js";
import { printPlans } from "./output/index.js";

export const run = fleetAction(async (context) => {
  const attempts = await inspectFleet(context);
  const inspected = succeeded(attempts);
  const plans = inspected.map(({ host, value }) => ({ host: host.name, changes: value.survey.changes }));
  if (!context.flags.json) printPlans(context.terminal, plans);
  const differs = context.flags.exitCode && inspected.some(({ value }) => !isSettled(value.survey));
  return conclude(context, plans, attempts.map(plannedResult)) || (differs ? ExitCode.differences : 0);
});
