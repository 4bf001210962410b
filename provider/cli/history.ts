import { history } from "../fleet/index.js";
import { fleetAction } from "./fleet-action.js";
import { printHistory } from "./output/history.js";
import { pruneJournals } from "./prune.js";
import { concludeReading } from "./reading.js";

export const run = fleetAction(async (request, operator) => {
  const { flags, terminal } = operator;
  if (flags.prune) return pruneJournals(request, operator);
  const { histories, failed } = await history(request, operator);
  if (!flags.json) printHistory(terminal, histories, { paths: flags.paths });
  return concludeReading(operator, () => histories, failed);
});
