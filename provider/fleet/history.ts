import { ExitCode, exitCodeOf } from "../common/index.js";
import { peekStackState, readStackState } from "../engine/index.js";
import { onEachHost, succeeded } from "./each-host.js";
import { selectRecordedHosts } from "./recorded-hosts.js";
import { failures } from "./results.js";
import type { Run } from "./run.js";
import { withRun } from "./run.js";
import type { FailedHost, FleetRequest, HostHistory, Operator } from "./types.js";

interface Histories {
  histories: HostHistory[];
  /** The hosts that did not answer. */
  failed: FailedHost[];
}

/** The runs that each host remembers. */
export function history(request: FleetRequest, operator: Operator): Promise<Histories> {
  return withRun(request, operator, async (run) => {
    const quick = await read(run, peekStackState);
    // Only the state knows of a former name, sudo or a journal. The engine is started for it only where that may matter.
    return quick.isSure ? quick : read(run, readStackState).catch(() => quick);
  });
}

async function read(run: Run, readState: typeof peekStackState): Promise<Histories & { isSure: boolean }> {
  const { hosts, states } = await selectRecordedHosts(run, readState);
  const attempts = await onEachHost(run, "reading", hosts, async (host, scope, { stack }) => {
    const runs = await host.history(scope);
    // A journal that the files have left still has its runs.
    const holdsFiles = async (): Promise<boolean> =>
      (await host.survey({ owner: scope, files: [] })).releases.length > 0;
    return { runs, isSure: states.get(stack) !== undefined || (runs.length > 0 && (await holdsFiles())) };
  });
  const answers = succeeded(attempts);
  return {
    histories: answers.map(({ host, value }) => ({
      host: host.name,
      runs: value.runs.map(({ stands: _stands, age: _age, ...record }) => record),
    })),
    failed: failures(attempts),
    isSure: attempts.every((attempt) =>
      "value" in attempt
        ? attempt.value.isSure
        : states.get(attempt.host.stack) !== undefined || exitCodeOf(attempt.error) === ExitCode.unreachable,
    ),
  };
}
