import { combineErrors, TmplError } from "../../errors.js";
import type { Survey } from "../../host/types.js";
import type { Change } from "../../plan/types.js";
import { type Report, reportOf } from "../../resources/report.js";
import type { Operation } from "../engine/operations.js";
import type { StackState } from "../engine/stack-state.js";
import type { HostResult, Progress, Terminal } from "../output/index.js";
import { type Context, reach, scopeOf } from "./context.js";
import type { Destination } from "./hosts.js";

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
  progress: Progress;
  operate(operation: Operation): Promise<void>;
}

const INTERRUPTED = 130;

/** Runs the engine once on a stack, and tells from the provider's reports how each host fared. */
export async function applyToStack(context: Context, job: StackJob): Promise<HostResult[]> {
  const { stack, state, hosts, progress } = job;
  const tallies = new Map(hosts.map((pending) => [pending.host.name, new Tally(context.terminal, pending)]));
  const onReport = (report: Report): void => tallies.get(report.host)?.add(report);
  let failure: unknown;
  try {
    for (const { host } of hosts) progress.update(host.name, "applying");
    const interrupted = hosts.filter(({ survey }) => survey?.unfinished);
    const warnings = await Promise.all(interrupted.map(({ host }) => reach(context, host).recover()));
    for (const warning of warnings.flat()) context.terminal.log("warning", warning);
    await job.operate({ engine: context.engine, stack, exists: state.exists, run: context.run, onReport });
  } catch (error) {
    failure = error;
  }
  // The engine fails if any host does. If none did, the fault is its own, and we cannot vouch for any of them.
  const explained = [...tallies.values()].some(({ errors }) => errors.length > 0);

  return Promise.all(
    [...tallies].map(async ([host, tally]): Promise<HostResult> => {
      let error = explained && tally.isComplete() ? undefined : failure;
      if (tally.errors.length === 0 && !error) error = await sweep(context, tally, state).catch((cause) => cause);
      if (tally.errors.length > 0) error = combineErrors(tally.errors);
      progress.finish(host, error ? "failed" : "done");
      const changes = tally.changes();
      return error ? { host, status: "failed", error, changes } : { host, status: "applied", changes };
    }),
  );
}

export function skipHosts(hosts: { host: Destination }[], progress: Progress, reason: string): HostResult[] {
  for (const { host } of hosts) progress.finish(host.name, "skipped");
  return hosts.map(({ host }) => ({ host: host.name, status: "skipped", reason }));
}

/** What has been reported of one host, against its plan. */
class Tally {
  readonly errors: TmplError[] = [];
  readonly #changed = new Set<string>();

  constructor(
    private readonly terminal: Terminal,
    readonly pending: Pending,
  ) {}

  add({ changed, warnings, errors }: Report): void {
    for (const path of changed) this.#changed.add(path);
    for (const warning of warnings) this.terminal.log("warning", warning);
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
async function sweep(context: Context, tally: Tally, state: StackState): Promise<void> {
  const { host, survey, declared } = tally.pending;
  const known = new Set(state.recorded.map(({ id }) => id));
  // An interrupted run may have been completed since the survey.
  const latest = survey?.unfinished
    ? await reach(context, host).survey({ owner: scopeOf(context, host), files: [] })
    : survey;
  const orphans = latest?.owned.filter(({ path, resource }) => !known.has(resource) && !declared.has(path)) ?? [];
  await Promise.all(
    [...new Set(orphans.map(({ resource }) => resource))].map(async (resource) => {
      const claim = { ...scopeOf(context, host), resource };
      const outcome = await reach(context, host).deploy({ run: context.run, claim, files: [], services: {} });
      tally.add({ ...reportOf(host.name, outcome), errors: outcome.failures.map(({ error }) => error) });
    }),
  );
}

/**
 * Keeps this process alive through Ctrl-C while engines run. They get the signal too, finish what is in flight and
 * save the state, which they cannot do once their program has gone. A second Ctrl-C ends it.
 */
export async function survivingInterrupt<Result>(work: (interrupt: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const abort = (): void => (controller.signal.aborted ? process.exit(INTERRUPTED) : controller.abort());
  // Not `once`: a library that finds itself the only listener left would end the process.
  process.on("SIGINT", abort);
  return work(controller.signal).finally(() => process.off("SIGINT", abort));
}
