import { peekStackState } from "../engine/index.js";
import { onEachHost, succeeded } from "./each-host.js";
import { failures } from "./results.js";
import { withRun } from "./run.js";
import { selectRecordedHosts } from "./selection.js";
import type { FailedHost, FleetRequest, HostHistory, Operator } from "./types.js";

/** The runs that each host remembers, and the hosts that did not answer. */
export function history(
  request: FleetRequest,
  operator: Operator,
): Promise<{ histories: HostHistory[]; failed: FailedHost[] }> {
  return withRun(request, operator, async (run) => {
    const hosts = await selectRecordedHosts(run, peekStackState);
    const attempts = await onEachHost(run, "reading", hosts, (host, scope) => host.history(scope));
    const histories = succeeded(attempts).map(({ host, value }) => ({ host: host.name, runs: value }));
    return { histories, failed: failures(attempts) };
  });
}
