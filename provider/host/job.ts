// A request to change a host, split into the units that succeed or fail as one.

import { combineErrors, groupBy, remember, type TmplError } from "../common/index.js";
import type { Inspection, Plan, PlanContext, Step } from "../plan/index.js";
import { PlanMoved, pathError, pathsOfEntry, rowsOf, unitOf } from "../plan/index.js";
import { newTransactionId } from "./ids.js";
import type { Question } from "./inspect.js";
import { shelfOf } from "./intent.js";
import { scopeId } from "./layout.js";
import type { NamedService, RunInfo } from "./transaction.js";
import type { Outcome } from "./types.js";

/** A request to change a host. */
export interface JobRequest {
  info: RunInfo;
  question: Question;
  plan(context: PlanContext): Plan;
  /** All of it is one transaction, whatever the services. */
  whole?: boolean;
  /** Services whose output is hidden, whatever their steps say. */
  secretServices?: ReadonlySet<string>;
  /** Hears of the steps that have succeeded. */
  onApplied?(steps: Step[]): void;
  /** Hears of the warnings, in place of the outcome. */
  onWarning?(warning: string): void;
}

/** The part of a job that succeeds or fails as one. */
export interface Unit {
  job: Job;
  service: string | undefined;
  /** The units of several jobs may share one. */
  transactionId: string;
  steps: Step[];
  errors: TmplError[];
  services: NamedService[];
  /** It writes a declared path, or would but for a problem. */
  writes: boolean;
}

let jobCount = 0;

/** A request on its way to an outcome, which may take several rounds of planning. */
export class Job {
  readonly outcome: Outcome = { changes: [], failures: [] };
  /** Only jobs of one party share a transaction. A party whose transaction fails is split. */
  party: string;
  /** How often the host changed between a plan and its lock. */
  staleRounds = 0;
  /** Its folders turned out to be open to other users, so its next transactions are `wary`. */
  wary = false;
  /** The units of the latest plan that have yet to end, by service. */
  private open = new Set<string | undefined>([undefined]);
  private readonly ended = new Set<string | undefined>();
  private failedWrite: TmplError | undefined;
  private readonly number = jobCount++;

  constructor(
    readonly request: JobRequest,
    readonly resolve: (outcome: Outcome) => void,
    readonly reject: (error: unknown) => void,
  ) {
    const { run, scope, kind } = request.info;
    this.party = kind === "up" ? `${run} ${scopeId(scope)}` : `${this.number}`;
  }

  get isDone(): boolean {
    return this.open.size === 0;
  }

  /** Plans, only so that the inspection learns what more it must ask. */
  rehearse(host: string, inspection: Inspection): void {
    this.request.plan({ host, run: this.request.info.run, inspection, shelve: (location) => location });
  }

  /** Plans what has not ended yet. `ids` holds the transactions of this round. */
  plan(host: string, inspection: Inspection, ids: Map<string, string>): Unit[] {
    const { info, whole } = this.request;
    const unitFor = (service: string | undefined): string | undefined => (whole ? undefined : service);
    const idFor = (service: string | undefined): string => {
      const key = service === undefined ? this.party : `${this.number}:${service}`;
      return remember(ids, key, newTransactionId);
    };
    const shelve: PlanContext["shelve"] = (location, forever, service) =>
      shelfOf({ ...info, id: idFor(unitFor(service)) }, forever) + location;
    const plan = this.request.plan({ host, run: info.run, inspection, shelve });

    const steps = groupBy(plan.steps, (step) => unitFor(unitOf(step)));
    const problems = groupBy(plan.problems, ({ service }) => unitFor(service));
    const names = [...(whole ? [undefined] : []), ...steps.keys(), ...problems.keys()];
    this.open = new Set(names.filter((name) => !this.ended.has(name)));
    const units = [...this.open].map((service) => ({
      job: this,
      service,
      transactionId: idFor(service),
      steps: steps.get(service) ?? [],
      errors: (problems.get(service) ?? []).map(({ error }) => error),
      services: this.servicesOf(steps.get(service) ?? []),
      writes:
        (steps.get(service) ?? []).some(({ target, record }) => target && record) ||
        (problems.get(service) ?? []).some(({ path }) => this.declares(path)),
    }));
    return info.kind === "up" ? this.removalsLast(host, units) : units;
  }

  /**
   * A path may be going because its file is written under another name, by another unit. So a unit that gives paths
   * back waits for those that write, and is left undone if one of them has failed.
   */
  private removalsLast(host: string, units: Unit[]): Unit[] {
    // First those that give nothing back, then those that write too (services before the rest), then all others.
    const rank = (unit: Unit): number =>
      !unit.steps.some(givesBack) ? 0 : !unit.writes ? 3 : unit.service === undefined ? 2 : 1;
    const first = Math.min(
      ...units.filter(({ writes }) => writes).map((unit) => (unit.errors.length > 0 ? 0 : rank(unit))),
    );
    const { failedWrite } = this;
    const due = units.filter((unit) => unit.errors.length > 0 || rank(unit) <= first);
    if (failedWrite === undefined) return due;
    return due.map((unit) => {
      const kept = unit.steps.find(givesBack);
      if (!kept || unit.errors.length > 0) return unit;
      if (failedWrite instanceof PlanMoved) return { ...unit, errors: [failedWrite] };
      const message = "it is left as it is, with what changes along with it, since the other files were not written.";
      return { ...unit, errors: [pathError(host, kept.change.path, message, failedWrite.exitCode)] };
    });
  }

  /** Ends a unit, which has succeeded if there are no errors. */
  end(unit: Unit, errors: TmplError[]): void {
    const { service, steps } = unit;
    this.open.delete(service);
    this.ended.add(service);
    if (errors.length > 0) {
      // With a plan that has moved, the other problems may be gone too.
      const error = errors.find((each) => each instanceof PlanMoved) ?? combineErrors(errors);
      if (unit.writes) this.failedWrite ??= error;
      this.outcome.failures.push({ ...(service !== undefined && { service }), error });
      return;
    }
    this.outcome.changes = this.outcome.changes.concat(rowsOf(steps));
    this.request.onApplied?.(steps);
  }

  warn(warnings: string[]): void {
    const { onWarning } = this.request;
    if (onWarning) for (const warning of warnings) onWarning(warning);
    else if (warnings.length > 0) this.outcome.warnings = [...(this.outcome.warnings ?? []), ...warnings];
  }

  private declares(path: string): boolean {
    return this.request.question.files?.some((entry) => pathsOfEntry(entry).includes(path)) ?? false;
  }

  private servicesOf(all: Step[]): NamedService[] {
    return [...groupBy(all, ({ change }) => change.service)].flatMap(([name, steps]) => {
      const commands = steps.find(({ target, isNews, service }) => (target || isNews) && service)?.service;
      if (name === undefined || !commands) return [];
      const secret = steps.some(({ change }) => change.secret) || Boolean(this.request.secretServices?.has(name));
      // A service that loses the last of its files need not be healthy, or it could never be destroyed.
      const stays = this.request.whole || steps.some(({ record }) => record);
      return { name, commands: stays ? commands : { ...commands, health: undefined }, secret };
    });
  }
}

function givesBack({ target, record }: Step): boolean {
  return target !== undefined && !record;
}
