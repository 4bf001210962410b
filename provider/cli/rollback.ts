import { rollback } from "../fleet/index.js";
import { conclude, fleetAction } from "./fleet-action.js";

export const run = fleetAction(async (request, operator) => {
  const { to } = operator.flags;
  return conclude(operator, await rollback({ ...request, to }, operator));
});
