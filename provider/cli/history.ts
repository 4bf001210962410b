import { peekStackState } from "./engine/stack-state.js";
import { failures, fleetAction, onEachHost, succeeded } from "./fleet/context.js";
import { selectRecordedHosts } from "./fleet/hosts.js";
import { exitCodeOf, printError, printHistory, resultsToJson } from "./output/index.js";

export const run = fleetAction(async (context) => {
  const { flags, terminal } = context;
  const hosts = await selectRecordedHosts(context, peekStackState);
  const attempts = await onEachHost(context, "Reading", hosts, (host, scope) => host.history(scope));
  const histories = succeeded(attempts).map(({ host, value }) => ({ host: host.name, runs: value }));
  const failed = attempts.filter((attempt) => "error" in attempt);
  if (flags.json) {
    terminal.json({ hosts: [...histories, ...resultsToJson(failures(attempts))] });
  } else {
    printHistory(terminal, histories, { paths: flags.paths });
    for (const { error } of failed) printError(terminal, error);
  }
  return failed.length === 0 ? 0 : exitCodeOf(failed[0].error);
});
