import { vars } from "../fleet/index.js";
import { fleetAction } from "./fleet-action.js";
import { printVariables, variablesToJson } from "./output/variables.js";
import { concludeReading } from "./reading.js";

export const run = fleetAction(async (request, operator, names) => {
  const { found, failed } = await vars(request, operator, names);
  if (!operator.flags.json) printVariables(operator.terminal, found);
  return concludeReading(operator, () => variablesToJson(found), failed);
});
