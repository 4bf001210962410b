import { exitCodeOf } from "../common/index.js";
import { history } from "../fleet/index.js";
import { fleetAction } from "./fleet-action.js";
import { printError } from "./output/errors.js";
import { printHistory } from "./output/history.js";
import { resultsToJson } from "./output/results.js";
import { pruneJournals } from "./prune.js";

export const run = fleetAction(async (request, operator) => {
  const { flags, terminal } = operator;
  if (flags.prune) return pruneJournals(request, operator);
  const { histories, failed } = await history(request, operator);
  if (flags.json) {
    terminal.json({ hosts: [...histories, ...resultsToJson(failed)] });
  } else {
    printHistory(terminal, histories, { paths: flags.paths });
    for (const { error } of failed) printError(terminal, error);
  }
  return failed.length === 0 ? 0 : exitCodeOf(failed[0].error);
});
