// Removes the hand edits, and the originals that have been given back, from the hosts' journals.

import { readStackState } from "../engine/index.js";
import { onEachHost, succeeded } from "./each-host.js";
import { selectRecordedHosts } from "./recorded-hosts.js";
import { failures } from "./results.js";
import { withRun } from "./run.js";
import type { FailedHost, FleetRequest, HostSpares, Operator } from "./types.js";

interface Pruning {
  /** What was found on each host that answered and has not failed. */
  hosts: HostSpares[];
  failed: FailedHost[];
  declined: boolean;
}

/** Nothing is removed unless there is something, and `approve` agrees to it. */
export function prune(
  request: FleetRequest,
  operator: Operator,
  approve: (hosts: HostSpares[]) => Promise<boolean>,
): Promise<Pruning> {
  return withRun(request, operator, async (run) => {
    const { hosts: selected } = await selectRecordedHosts(run, readStackState);
    const attempts = await onEachHost(run, "reading", selected, (host) => host.spares());
    const found = succeeded(attempts).map(({ host, value }) => ({ ...host, spares: value }));
    const listed = found.map(({ name, spares: { copies, needed } }) => ({ host: name, copies, needed }));
    const due = found.filter(({ spares }) => spares.copies.length > 0);
    const declined = due.length > 0 && !(await approve(listed));
    const removals = declined ? [] : await onEachHost(run, "pruning", due, (host, _, { spares }) => host.prune(spares));
    const failed = [...failures(attempts), ...failures(removals)];
    return { hosts: listed.filter(({ host }) => failed.every((each) => each.host !== host)), failed, declined };
  });
}
