import { peekStackState, readStackState } from "../engine/index.js";
import { onEachHost, succeeded } from "./each-host.js";
import { selectRecordedHosts } from "./recorded-hosts.js";
import { failures } from "./results.js";
import type { Run } from "./run.js";
import { withRun } from "./run.js";
import type { FailedHost, FleetRequest, HostHistory, Operator } from "./types.js";

export interface Histories {
  histories: HostHistory[];
  /** The hosts that did not answer. */
  failed: FailedHost[];
}

/** The runs that each host remembers. */
export function history(request: FleetRequest, operator: Operator): Promise<Histories> {
  return withRun(request, operator, async (run) => {
    const quick = await read(run, peekStackState);
    // Only the state knows of a former name or of sudo. The engine is started for it only where that may matter.
    return quick.isSure ? quick : read(run, readStackState).catch(() => quick);
  });
}

async function read(run: Run, readState: typeof peekStackState): Promise<Histories & { isSure: boolean }> {
  const { hosts, states } = await selectRecordedHosts(run, readState);
  const attempts = await onEachHost(run, "reading", hosts, (host, scope) => host.history(scope));
  const answers = succeeded(attempts);
  return {
    histories: answers.map(({ host, value }) => ({
      host: host.name,
      runs: value.map(({ stands: _stands, age: _age, ...record }) => record),
    })),
    failed: failures(attempts),
    isSure: answers.every(({ host, value }) => value.length > 0 || states.get(host.stack) !== undefined),
  };
}
