import { combineErrors, TmplError } from "../../errors.js";
import type { Survey } from "../../host/types.js";
import type { Report } from "../../resources/report.js";
import type { Operation } from "../engine/operations.js";
import type { StackState } from "../engine/stack-state.js";
import type { HostResult, Progress } from "../output/index.js";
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

/** Runs the engine once on a stack, and tells from the provider's reports how each host fared. */
export async function applyToStack(context: Context, job: StackJob): Promise<HostResult[]> {
  const { stack, state, hosts, progress } = job;
  const tallies = new Map(
    hosts.map(({ host }) => [host.name, { changed: new Set<string>(), errors: [] as TmplError[] }]),
  );
  const onReport = ({ host, changed, warnings, errors }: Report): void => {
    const tally = tallies.get(host);
    for (const path of changed) tally?.changed.add(path);
    tally?.errors.push(...errors.map(({ exitCode, message }) => new TmplError(exitCode, message)));
    for (const warning of warnings) context.terminal.log("warning", warning);
  };

  let failure: unknown;
  try {
    for (const { host } of hosts) progress.update(host.name, "applying");
    await Promise.all(hosts.map(({ host, survey }) => survey?.unfinished && reach(context, host).recover()));
    await job.operate({ engine: context.engine, stack, exists: state.exists, run: context.run, onReport });
  } catch (error) {
    failure = error;
  }
  // The engine fails if any host does. If none did, the fault is its own, and we cannot vouch for any of them.
  const blamed = [...tallies.values()].some(({ errors }) => errors.length > 0);

  return Promise.all(
    hosts.map(async (pending): Promise<HostResult> => {
      const { name } = pending.host;
      const { changed = new Set<string>(), errors = [] } = tallies.get(name) ?? {};
      let error = errors.length > 0 ? combineErrors(errors) : blamed ? undefined : failure;
      error ??= await sweep(context, pending, state, changed).catch((cause) => cause);
      progress.finish(name, error ? "failed" : "done");
      const changes = (pending.survey?.changes ?? []).filter(
        ({ path, action }) => action === "none" || changed.has(path),
      );
      return error ? { host: name, status: "failed", error, changes } : { host: name, status: "applied", changes };
    }),
  );
}

/** Gives back the paths of resources that the state never learnt of, as after a killed run or a lost state. */
async function sweep(context: Context, pending: Pending, state: StackState, changed: Set<string>): Promise<void> {
  const { host, survey, declared } = pending;
  const known = new Set(state.recorded.map(({ id }) => id));
  const orphans = survey?.owned.filter(({ path, resource }) => !known.has(resource) && !declared.has(path)) ?? [];
  const outcomes = await Promise.all(
    [...new Set(orphans.map(({ resource }) => resource))].map((resource) => {
      const claim = { ...scopeOf(context, host), resource };
      return reach(context, host).deploy({ run: context.run, claim, files: [], services: {} });
    }),
  );
  for (const { path } of outcomes.flatMap(({ changes }) => changes)) changed.add(path);
  const errors = outcomes.flatMap(({ failures }) => failures.map(({ error }) => error));
  if (errors.length > 0) throw combineErrors(errors);
}

/**
 * Keeps this process alive through Ctrl-C while engines run. They get the signal too, finish what is in flight and
 * save the state, which they cannot do once their program has gone.
 */
export async function survivingInterrupt<Result>(work: (interrupt: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.once("SIGINT", abort);
  return work(controller.signal).finally(() => process.off("SIGINT", abort));
}
