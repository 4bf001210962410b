import { destroy } from "../fleet/index.js";
import { conclude, fleetAction } from "./fleet-action.js";

export const run = fleetAction(async (request, operator) => {
  const { forget } = operator.flags;
  return conclude(operator, await destroy({ ...request, forget }, operator));
});
