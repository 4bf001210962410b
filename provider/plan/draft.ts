// A plan while it is made: a step for each location, and what one transaction's steps need of others.

import { parentsOf, TmplError } from "../common/index.js";
import type { Plan, PlanContext, Problem, Step } from "./model.js";

/** Makes a step. It is called again for each other transaction that needs the step, which has shelves of its own. */
export type Decide = (context: PlanContext) => Step;

export class Draft {
  readonly #steps = new Map<string, { step: Step; decide: Decide }>();
  /** Steps again, in the transactions of other services. The first of those to run does them. */
  readonly #repeated = new Map<string, Step>();
  readonly #problems: Problem[] = [];

  /** With `isWhole`, all steps are one transaction's. */
  constructor(
    readonly context: PlanContext,
    private readonly isWhole = context.preview !== undefined,
  ) {}

  get steps(): Step[] {
    return [...this.#steps.values()].map(({ step }) => step);
  }

  get plan(): Plan {
    return { steps: [...this.steps, ...this.#repeated.values()], problems: this.#problems };
  }

  at(location: string): Step | undefined {
    return this.#steps.get(location)?.step;
  }

  /** Does some planning for a path. An error becomes its problem. */
  attempt(path: string, service: string | undefined, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof TmplError)) throw error;
      this.#problems.push({ path, service, error });
    }
  }

  /** Makes a step, which takes the place of any earlier one for its location. */
  add(decide: Decide): Step {
    const step = decide(this.context);
    this.#steps.set(step.seen.location, { step, decide });
    return step;
  }

  drop(location: string): void {
    this.#steps.delete(location);
  }

  /** Whether two steps are in one transaction. */
  areTogether(one: Step, other: Step): boolean {
    return this.isWhole || unitOf(one) === unitOf(other);
  }

  /** Sees that the transaction of `step` changes `location` too: as `decide` says, or else as the draft has it. */
  require(step: Step, location: string, decide?: Decide): void {
    const own = this.#steps.get(location);
    const service = unitOf(step);
    const key = JSON.stringify([service, location]);
    if ((own && this.areTogether(own.step, step)) || this.#repeated.has(key)) return;
    const { context } = this;
    const shelve: PlanContext["shelve"] = (name, forever) => context.shelve(name, forever, service);
    const repeated = (decide ?? own?.decide)?.({ ...context, shelve });
    if (repeated?.target) this.#repeated.set(key, { ...repeated, unit: { service } });
  }

  /** The folders in which a step leaves something. */
  filledFolders(): Set<string> {
    const filling = this.steps.filter(({ target }) => target && target.kind !== "absent");
    return new Set(filling.flatMap(({ seen }) => parentsOf(seen.location)));
  }
}

/** The service in whose transaction a step is done. */
export function unitOf({ unit, change }: Step): string | undefined {
  return unit ? unit.service : change.service;
}
