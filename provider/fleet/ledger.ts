import type { Change } from "../plan/types.js";
import { plansOf } from "./results.js";
import type { FailedHost, FleetResult, HostResult } from "./types.js";

/** What has been planned and done on each host, over all the plans of one run. */
export class Ledger {
  readonly #results = new Map<string, HostResult>();
  readonly #plans = new Map<string, readonly Change[]>();
  /** What earlier plans have changed. */
  readonly #done = new Map<string, Change[]>();

  get failed(): FailedHost[] {
    return [...this.#results.values()].filter((result) => result.status === "failed");
  }

  notePlans(results: HostResult[]): void {
    this.noteOutcomes(results);
    for (const { host, changes } of plansOf(results)) this.#plans.set(host, changes);
  }

  noteOutcomes(results: HostResult[]): void {
    for (const result of results) this.#results.set(result.host, result);
  }

  noteDone(host: string, changes: readonly Change[]): void {
    const made = changes.filter(({ action }) => action !== "none");
    if (made.length > 0) this.#done.set(host, [...(this.#done.get(host) ?? []), ...made]);
    this.#plans.set(host, []);
  }

  close(): Pick<FleetResult, "plans" | "hosts"> {
    const plans = [...this.#plans].map(([host, changes]) => ({ host, changes: this.#withDone(host, changes) }));
    const hosts = [...this.#results.values()].map((result): HostResult => {
      const { host } = result;
      if (!this.#done.has(host)) return result;
      if (result.status === "skipped")
        return {
          host,
          status: "applied",
          changes: this.#withDone(host, []),
          note: `beyond that, ${result.reason}`,
        };
      const changes = this.#withDone(host, result.changes ?? []);
      return result.status === "failed" ? { ...result, changes } : { ...result, status: "applied", changes };
    });
    return { plans, hosts };
  }

  /** Only what was done, for a run whose last plan was declined. */
  closeEarly(): Pick<FleetResult, "plans" | "hosts"> {
    const plans = [...this.#done].map(([host, changes]) => ({ host, changes }));
    return { plans, hosts: plans.map((plan) => ({ ...plan, status: "applied" })) };
  }

  #withDone(host: string, changes: readonly Change[]): Change[] {
    const done = this.#done.get(host) ?? [];
    const paths = new Set(done.map(({ path }) => path));
    return [...done, ...changes.filter(({ action, path }) => action !== "none" || !paths.has(path))];
  }
}
