import { combineErrors, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import type { Operation } from "../engine/index.js";
import type { StackState } from "../engine/types.js";
import type { Survey } from "../host/types.js";
import type { Change } from "../plan/types.js";
import type { Report } from "../resources/index.js";
import { reportOf } from "../resources/index.js";
import { reach, scopeOf } from "./each-host.js";
import type { Run } from "./run.js";
import type { Destination, HostResult } from "./types.js";

/** A host that the engine is to change, with the plan that was shown. */
export interface Pending {
  host: Destination;
  /** Absent for a host that is only to be forgotten. */
  survey?: Survey;
  /** The paths that stay ours. */
  declared: ReadonlySet<string>;
}

export interface StackJob {
  stack: string;
  state: StackState;
  hosts: Pending[];
  operate(operation: Operation): Promise<void>;
}

/** Runs the engine once on a stack, and tells from the provider's reports how each host fared. */
export async function applyToStack(run: Run, job: StackJob): Promise<HostResult[]> {
  const { stack, state, hosts } = job;
  const tallies = new Map(hosts.map((pending) => [pending.host.name, new Tally(run.log, pending)]));
  const onReport = (report: Report): void => tallies.get(report.host)?.add(report);
  let failure: unknown;
  try {
    for (const { host } of hosts) run.operator.notify({ kind: "host", host: host.name, status: "started" });
    const interrupted = hosts.filter(({ survey }) => survey?.unfinished);
    const warnings = await Promise.all(interrupted.map(({ host }) => reach(run, host).recover()));
    for (const warning of warnings.flat()) run.log("warning", warning);
    await job.operate({ engine: run.engine, stack, exists: state.exists, run: run.id, onReport });
  } catch (error) {
    failure = error;
  }
  // The engine fails if any host does. If none did, the fault is its own, and we cannot vouch for any of them.
  const explained = [...tallies.values()].some(({ errors }) => errors.length > 0);

  return Promise.all(
    [...tallies].map(async ([host, tally]): Promise<HostResult> => {
      let error = explained && tally.isComplete() ? undefined : failure;
      if (tally.errors.length === 0 && !error) error = await sweep(run, tally, state).catch((cause) => cause);
      if (tally.errors.length > 0) error = combineErrors(tally.errors);
      run.operator.notify({ kind: "host", host, status: error ? "failed" : "done" });
      const changes = tally.changes();
      return error ? { host, status: "failed", error, changes } : { host, status: "applied", changes };
    }),
  );
}

/** What has been reported of one host, against its plan. */
class Tally {
  readonly errors: TmplError[] = [];
  readonly #changed = new Set<string>();

  constructor(
    private readonly log: Log,
    readonly pending: Pending,
  ) {}

  add({ changed, warnings, errors }: Report): void {
    for (const path of changed) this.#changed.add(path);
    for (const warning of warnings) this.log("warning", warning);
    this.errors.push(...errors.map(({ exitCode, message }) => new TmplError(exitCode, message)));
  }

  /** The rows of the plan that hold now. */
  changes(): Change[] {
    return (
      this.pending.survey?.changes.filter(({ path, action }) => action === "none" || this.#changed.has(path)) ?? []
    );
  }

  isComplete(): boolean {
    return this.changes().length === (this.pending.survey?.changes.length ?? 0);
  }
}

/** Gives back the paths of resources that the state never learnt of, as after a killed run or a lost state. */
async function sweep(run: Run, tally: Tally, state: StackState): Promise<void> {
  const { host, survey, declared } = tally.pending;
  const known = new Set(state.recorded.map(({ id }) => id));
  // An interrupted run may have been completed since the survey.
  const latest = survey?.unfinished ? await reach(run, host).survey({ owner: scopeOf(run, host), files: [] }) : survey;
  const orphans = latest?.owned.filter(({ path, resource }) => !known.has(resource) && !declared.has(path)) ?? [];
  await Promise.all(
    [...new Set(orphans.map(({ resource }) => resource))].map(async (resource) => {
      const claim = { ...scopeOf(run, host), resource };
      const outcome = await reach(run, host).deploy({ run: run.id, claim, files: [], services: {} });
      tally.add({ ...reportOf(host.name, outcome), errors: outcome.failures.map(({ error }) => error) });
    }),
  );
}
