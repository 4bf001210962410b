// Decides which tasks convert. A task that stays can take others with it, so the checks are repeated until none does.

import { remember } from "../../common/index.js";
import { str } from "../../python/index.js";
import type { Entry } from "../convert/attributes.js";
import { type Call, callsOf, scriptOf } from "../convert/handlers.js";
import { fallbacksFor, namesSetBy } from "../convert/setters.js";
import {
  type Include,
  placeOf,
  SETTERS,
  type Step,
  stay,
  type Task,
  type Unit,
  unlessItStays,
  type Visit,
} from "../model.js";
import { DORMANT } from "../read/context.js";
import { flagOf } from "../text/values.js";
import { Definitions } from "./definitions.js";
import { Tracer } from "./dependence.js";
import { misreadingsIn } from "./order.js";
import { type Overlap, overlapsIn } from "./overlaps.js";
import { type Clash, separatePlays } from "./plays.js";
import { handlersOf, inheritedBy, runOf } from "./runs.js";
import { checkScope } from "./scopes.js";
import { converterFor } from "./single.js";
import { type Touch, touchesOf } from "./touches.js";
import { Unknowns } from "./unknowns.js";

export class Judgement {
  readonly left = new Map<Task, string>();
  readonly entries = new Map<Step, Entry[]>();
  readonly includes = new Map<Step, Include[]>();
  readonly calls = new Map<Step, Call[]>();
  readonly runs: Map<Unit, Visit[]>;
  readonly overlaps: Overlap[];
  readonly clashes: Clash[];
  readonly tracer: Tracer;
  readonly #unknowns: Unknowns;
  readonly #handlers = new Map<Step, Step[]>();
  readonly #touches = new Map<Step, Touch[]>();
  readonly #names = new Map<Step, string[]>();

  /** `roots` are what the user named, and `units` those with all that they bring in. `unreached` are other tasks of theirs. */
  constructor(
    roots: Unit[],
    readonly units: Unit[],
    private readonly base: string,
    unreached: Task[],
  ) {
    const definitions = new Definitions(units);
    const steps = units.flatMap((unit) => unit.steps);
    this.runs = new Map(roots.map((root) => [root, runOf(root)]));
    this.#unknowns = new Unknowns(units, definitions);
    for (const task of unreached) {
      this.#unknowns.addResults({ task });
      if (task.module === "set_fact")
        this.#unknowns.add(Object.keys(task.args), `is set at ${placeOf(task)}, and that stays`);
    }
    for (const handler of units.flatMap((unit) => unit.handlers))
      this.#unknowns.add(this.namesOf(handler), `a handler sets at ${placeOf(handler.task)}`);
    const set = new Set(steps.flatMap((step) => this.namesOf(step)));
    this.tracer = new Tracer(definitions, base, [...this.#unknowns.variables.keys(), ...set]);
    const ofRoles = new Set(units.flatMap((unit) => Object.keys(definitions.ofRole(unit, "vars"))));
    const runs = [...this.runs.values()];
    this.clashes = [...this.runs].flatMap(([root, run]) =>
      separatePlays(root, run, this.tracer, this.#unknowns, (name) => set.has(name) || ofRoles.has(name)),
    );
    for (const step of steps) this.#noteWeakSetter(step, ofRoles);

    for (const run of runs) this.#convert(run);
    this.overlaps = runs.flatMap((run) => overlapsIn(run, (step) => this.touchesOf(step)));
    const misreadings = runs.flatMap((run) =>
      misreadingsIn(
        run,
        this.tracer,
        (step) => this.namesOf(step),
        (step) => this.entries.has(step),
      ),
    );
    for (let before = -1; before < this.left.size; ) {
      before = this.left.size;
      for (const step of steps.filter((one) => !this.converts(one)))
        this.#unknowns.add(this.namesOf(step), `is set at ${placeOf(step.task)}, and that stays`);
      for (const step of steps) this.#attempt(step, () => this.#check(step));
      for (const [root, run] of this.runs) this.#findCalls(root, run);
      for (const { step, reason, rival } of this.overlaps)
        if (!rival || !this.converts(rival)) this.#attempt(step, () => stay(reason));
      for (const { step, reason } of misreadings) this.#attempt(step, () => stay(reason));
      this.#leaveUnreached(steps, runs.flat());
    }
  }

  converts({ task }: Step): boolean {
    return !this.left.has(task);
  }

  /** Those that the step can notify, in order. */
  handlersFor(step: Step): Step[] {
    return this.#handlers.get(step) ?? [];
  }

  touchesOf(step: Step): Touch[] {
    if (step.obstacle && DORMANT.includes(step.obstacle)) return [];
    return remember(this.#touches, step, () => touchesOf(step, this.entries.get(step), this.tracer.definitions));
  }

  namesOf(step: Step): string[] {
    return remember(this.#names, step, () => (SETTERS.includes(step.task.module) ? namesSetBy(step) : []));
  }

  #attempt({ task }: Step, work: () => void): void {
    if (!this.left.has(task)) unlessItStays<unknown>(work, (reason) => this.left.set(task, reason));
  }

  /** Two forms become files of variables that are weaker than Ansible's task is. */
  #noteWeakSetter(step: Step, ofRoles: Set<string>): void {
    const source = fallbacksFor(step);
    const place = placeOf(step.task);
    if (source) {
      const defaults = this.tracer.definitions.ofRole(step.unit, "defaults");
      this.#unknowns.add(
        this.namesOf(step).filter((name) => name in defaults),
        `has both a default and a fallback at ${place}`,
      );
      this.#unknowns.add([str(source.task.args.name)], `only ${place} may read`);
    } else if (!step.unit.isRole && step.task.module === "include_vars") {
      this.#unknowns.add(
        this.namesOf(step).filter((name) => ofRoles.has(name)),
        `both a role's vars and ${place} set`,
      );
    }
  }

  #convert(run: Visit[]): void {
    const convert = converterFor(run, this.tracer.definitions, this.base);
    for (const visit of run) {
      this.#attempt(visit.step, () => {
        const { entries, includes } = convert(visit);
        if (entries) this.entries.set(visit.step, entries);
        if (includes) this.includes.set(visit.step, includes);
      });
    }
  }

  #check(step: Step): void {
    const source = fallbacksFor(step);
    if (source && !this.converts(source)) stay(`${placeOf(source.task)} stays`);
    if (source) return;
    this.#unknowns.check(this.tracer.of(step));
    checkScope(step, this.includes.get(step), this.tracer);
  }

  #findCalls(root: Unit, run: Visit[]): void {
    const visible = new Map(run.map(({ play }) => [play, [] as Step[]]));
    for (const play of visible.keys()) visible.set(play, handlersOf(root, run, play));
    for (const visit of run.filter(({ step }) => this.entries.has(step))) {
      const { step, play } = visit;
      this.#attempt(step, () => {
        const calls = callsOf({ ...step, inherited: inheritedBy(visit) }, visible.get(play) ?? [], (handler) => {
          if (handler.obstacle) stay(handler.obstacle);
          const user = handler.inherited.become_user;
          if (user && user !== "root" && flagOf(handler.inherited.become) !== false) stay(`it runs as ${str(user)}`);
          this.#unknowns.check(this.tracer.of(handler));
          checkScope(handler, undefined, this.tracer);
        });
        const script = (some: Call[]): string => (some.length > 0 ? scriptOf(some) : "");
        if (script(calls) !== script(this.calls.get(step) ?? calls))
          stay("its handlers differ from one use of its role to another");
        this.calls.set(step, calls);
        this.#handlers.set(step, visible.get(play) ?? []);
      });
    }
  }

  #leaveUnreached(steps: Step[], visits: Visit[]): void {
    const reached = new Set(
      visits.filter(({ chain }) => chain.every((link) => this.converts(link))).map(({ step }) => step),
    );
    for (const step of steps.filter((one) => !reached.has(one))) {
      const link = visits.find((visit) => visit.step === step)?.chain.find((one) => !this.converts(one));
      this.#attempt(step, () =>
        stay(link ? `its role comes from ${placeOf(link.task)}, which stays` : "nothing that was imported runs it"),
      );
    }
  }
}
