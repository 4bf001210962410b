import { peekStackState, readStackState } from "../engine/index.js";
import { succeeded } from "./each-host.js";
import { compareFleet, renderFleet } from "./prepare.js";
import { hasChanges, plannedResult } from "./results.js";
import { readStates, withRun } from "./run.js";
import type { FleetRequest, FleetResult, Operator } from "./types.js";

/** Compares the hosts with the configuration, and changes nothing. */
export function diff(request: FleetRequest, operator: Operator): Promise<FleetResult & { differs: boolean }> {
  return withRun(request, operator, async (run) => {
    const rendered = await renderFleet(run, { needsSecrets: false });
    const states = await readStates(
      run,
      rendered.map(({ host }) => host),
      peekStackState,
    );
    let { attempts } = await compareFleet(run, rendered, states);
    // Only the state knows of a former name, address or user. The engine is started for it only where that may matter.
    const strangers = succeeded(attempts).filter(
      ({ host, value }) => !states.get(host.stack) && value.survey.owned.length === 0,
    );
    const read = await readStates(
      run,
      strangers.map(({ host }) => host),
      (...stack) => readStackState(...stack).catch(() => undefined),
    );
    if ([...read.values()].some((state) => state?.recorded.length)) {
      ({ attempts } = await compareFleet(run, rendered, new Map([...states, ...read])));
    }
    const examined = succeeded(attempts);
    return {
      plans: examined.map(({ host, value }) => ({ host: host.name, changes: value.changes })),
      hosts: attempts.map(plannedResult),
      differs: examined.some(({ value }) => hasChanges(value) || value.interrupted.length + value.problems.length > 0),
    };
  });
}
