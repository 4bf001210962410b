// Each host's closing result.

import { combineErrors } from "../common/index.js";
import type { Survey } from "../host/types.js";
import type { Run } from "./run.js";
import type { Attempt, Destination, FailedHost, HostPlan, HostResult } from "./types.js";

/** The results of the hosts where a step failed. */
export function failures<Value>(attempts: Attempt<Destination, Value>[]): FailedHost[] {
  return attempts.flatMap(({ host, ...attempt }) =>
    "error" in attempt ? [{ host: host.name, status: "failed", error: attempt.error }] : [],
  );
}

/** The result of a host that is not changed, or not yet. */
export function plannedResult(attempt: Attempt<{ name: string }, { survey: Survey }>): HostResult {
  const host = attempt.host.name;
  if ("error" in attempt) return { host, status: "failed", error: attempt.error };
  const { changes, problems, unfinished } = attempt.value.survey;
  if (problems.length > 0) return { host, status: "failed", error: combineErrors(problems.map(({ error }) => error)) };
  return { host, status: "planned", changes, note: unfinished ? "an interrupted run is to be finished" : undefined };
}

export function skipHosts({ operator }: Run, hosts: { host: Destination }[], reason: string): HostResult[] {
  for (const { host } of hosts) operator.notify({ kind: "host", host: host.name, status: "skipped" });
  return hosts.map(({ host }) => ({ host: host.name, status: "skipped", reason }));
}

export function plansOf(results: HostResult[]): HostPlan[] {
  return results.flatMap((result) => (result.status === "planned" ? [result] : []));
}

export function hasChanges({ changes }: Pick<HostPlan, "changes">): boolean {
  return changes.some(({ action }) => action !== "none");
}
