import { up } from "../fleet/index.js";
import { conclude, fleetAction } from "./fleet-action.js";

export const run = fleetAction(async (request, operator) => {
  const { rollbackOnFailure } = operator.flags;
  return conclude(operator, await up({ ...request, rollbackOnFailure }, operator));
});
