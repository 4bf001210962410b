// Each host's closing result.

import { combineErrors, type TmplError } from "../common/index.js";
import type { Findings } from "./examine.js";
import type { Run } from "./run.js";
import type { Attempt, Destination, FailedHost, HostPlan, HostResult } from "./types.js";

/** The results of the hosts where a step failed. */
export function failures<Value>(attempts: Attempt<Destination, Value>[]): FailedHost[] {
  return attempts.flatMap(({ host, ...attempt }) =>
    "error" in attempt ? [{ host: host.name, status: "failed", error: attempt.error }] : [],
  );
}

/** The results of the hosts for which nothing was rendered, since they could not be asked for their facts. */
export function renderFailures(results: { host: { name: string }; error?: TmplError }[]): FailedHost[] {
  return results.flatMap(({ host, error }) => (error ? { host: host.name, status: "failed" as const, error } : []));
}

/** The result of a host that is not changed, or not yet. */
export function plannedResult(attempt: Attempt<Destination, Findings>): HostResult {
  const host = attempt.host.name;
  if ("error" in attempt) return { host, status: "failed", error: attempt.error };
  const { changes, problems, interrupted } = attempt.value;
  if (problems.length > 0) return { host, status: "failed", error: combineErrors(problems) };
  return {
    host,
    status: "planned",
    changes,
    note: interrupted.length > 0 ? "an interrupted run is to be finished" : undefined,
  };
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
