import { isSettled } from "../host/index.js";
import { succeeded } from "./each-host.js";
import { inspectFleet } from "./inspect.js";
import { plannedResult } from "./results.js";
import { withRun } from "./run.js";
import type { FleetRequest, FleetResult, Operator } from "./types.js";

/** Compares the hosts with the configuration, and changes nothing. */
export function diff(request: FleetRequest, operator: Operator): Promise<FleetResult & { differs: boolean }> {
  return withRun(request, operator, async (run) => {
    const attempts = await inspectFleet(run);
    const inspected = succeeded(attempts);
    return {
      plans: inspected.map(({ host, value }) => ({ host: host.name, changes: value.survey.changes })),
      hosts: attempts.map(plannedResult),
      differs: inspected.some(({ value }) => !isSettled(value.survey)),
    };
  });
}
