// Runs the engine on one stack, and works out how each of its hosts fared.

import { combineErrors, messageOf, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import type { Operation } from "../engine/index.js";
import { ownerName } from "../engine/index.js";
import type { StackState } from "../engine/types.js";
import { PlanMoved, signatureOf } from "../plan/index.js";
import type { Change } from "../plan/types.js";
import type { Briefing, Report } from "../resources/index.js";
import { Declarations, describeError, reportOf } from "../resources/index.js";
import { reach, scopeOf } from "./each-host.js";
import type { Findings } from "./examine.js";
import type { Run } from "./run.js";
import type { Destination, HostResult } from "./types.js";

/** A host that the engine is to change, with the plan that was shown. */
export interface Planned
  extends Pick<Findings, "changes" | "releases" | "spared" | "resources" | "formerScopes" | "twins"> {
  host: Destination;
}

export interface StackJob {
  stack: string;
  state: StackState;
  hosts: Planned[];
  /** Of all the stacks of the run. */
  briefings: Briefing[];
  operate(operation: Operation): Promise<void>;
}

export async function applyToStack(run: Run, job: StackJob): Promise<HostResult[]> {
  const { stack, state, hosts } = job;
  const tallies = new Map(hosts.map((planned) => [planned.host.name, new Tally(run.log, planned)]));
  let hasMoved = false;
  const onReport = (report: Report): void => {
    hasMoved ||= report.errors.some(({ moved }) => moved);
    tallies.get(report.host)?.add(report);
  };
  let failure: unknown;
  for (const { host } of hosts) run.operator.notify({ kind: "host", host: host.name, status: "started" });
  await job.operate({ engine: run.engine, stack, state, run: run.id, onReport }).catch((error) => {
    failure = hasMoved || STALE_STATE.test(messageOf(error)) ? new PlanMoved(`The stack ${stack}`) : error;
  });
  // The engine fails if any host does. If none did, the fault is its own, and we cannot vouch for any of them.
  const explained = [...tallies.values()].some(({ errors }) => errors.length > 0);

  return Promise.all(
    [...tallies].map(async ([host, tally]): Promise<HostResult> => {
      let error = explained && tally.isComplete() ? undefined : failure;
      if (tally.errors.length === 0 && !error) error = await sweep(run, tally, job).catch((cause) => cause);
      error = tally.error() ?? error;
      // Where hosts share a file, only the first to come changes it. Otherwise somebody else has, or it is still to do.
      if (!error && !tally.isComplete() && tally.planned.twins.length === 0) error = new PlanMoved(host);
      run.operator.notify({
        kind: "host",
        host,
        status: !error ? "done" : error instanceof PlanMoved ? "skipped" : "failed",
      });
      const changes = tally.changes();
      return error ? { host, status: "failed", error, changes } : { host, status: "applied", changes };
    }),
  );
}

/** What the engine says if somebody has deleted a resource, or created the stack, since we read the state. */
const STALE_STATE = /could not be found in the stack|stack \S+ already exists/;

/** What has been reported of one host, against its plan. */
class Tally {
  readonly errors: Report["errors"] = [];
  readonly #changed = new Set<string>();

  constructor(
    private readonly log: Log,
    readonly planned: Planned,
  ) {}

  add({ changed, warnings, errors }: Report): void {
    for (const signature of changed) this.#changed.add(signature);
    for (const warning of warnings) this.log("warning", warning);
    this.errors.push(...errors);
  }

  error(): TmplError | undefined {
    const real = this.errors.filter(({ moved }) => !moved);
    if (real.length > 0) return combineErrors(real.map(({ exitCode, message }) => new TmplError(exitCode, message)));
    return this.errors.length > 0 ? new PlanMoved(this.planned.host.name) : undefined;
  }

  /** The rows of the plan that hold now. */
  changes(): Change[] {
    return this.planned.changes.filter((change) => change.action === "none" || this.#changed.has(signatureOf(change)));
  }

  isComplete(): boolean {
    return this.changes().length === this.planned.changes.length;
  }
}

/** Gives back the paths of resources that the state never learnt of, as after a killed run or a lost state. */
async function sweep(run: Run, tally: Tally, { stack, briefings }: StackJob): Promise<void> {
  const { host, releases, spared, resources, formerScopes } = tally.planned;
  const known = new Set(resources.map(({ id }) => id));
  const orphans = new Set(releases.map(({ resource }) => resource).filter((id) => !known.has(id)));
  const briefing = briefings.find((each) => each.stack === ownerName(run.engine.project, stack));
  if (orphans.size === 0 || !briefing) return;
  const declarations = new Declarations(briefing.stack).addBriefing(briefing);
  const request = {
    ...declarations.company,
    neighbours: declarations.through(host.name, host.connection)?.wishes,
    run: run.id,
    files: [],
    services: declarations.servicesOf(host.name),
    keep: spared.map(({ change }) => change.path),
    approved: declarations.approvedFor(host.name),
  };
  await Promise.all(
    [...orphans].map(async (resource) => {
      const formerly = formerScopes.length > 0 ? { ...formerScopes[0], resource } : undefined;
      const outcome = await reach(run, host).deploy({
        ...request,
        claim: { ...scopeOf(run, host), resource },
        formerly,
      });
      tally.add({ ...reportOf(host.name, outcome), errors: outcome.failures.map(({ error }) => describeError(error)) });
    }),
  );
}
