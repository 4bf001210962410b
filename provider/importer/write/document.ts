// The `tmpl.yaml` of one role or playbook.

import { basename, join, relative } from "node:path";
import { Dict, type Value } from "../../python/index.js";
import type { Judgement } from "../judge/index.js";
import { FILE_MODULES, type Keys, type Play, placeOf, type Step, type Unit } from "../model.js";
import { findYaml } from "../read/files.js";
import { quoted } from "../text/expressions.js";
import { dictOf, keysOf } from "../text/values.js";
import { defaultsBefore } from "./defaults.js";
import type { Service } from "./services.js";
import { type Item, writeYaml } from "./yaml.js";

export class Writer {
  /** `isUsable` tells the roles that can be included. */
  constructor(
    private readonly unit: Unit,
    private readonly judgement: Judgement,
    private readonly services: Service[],
    private readonly isUsable: (role: Unit) => boolean,
  ) {}

  text(): string {
    const { unit, services } = this;
    const include = [
      ...unit.plays.flatMap((play) => this.#variables(play)),
      ...this.#clashes(),
      ...unit.steps.flatMap((step) => [...this.#defaults(step), ...this.#includes(step)]),
    ];
    const files = unit.steps.flatMap((step) => this.#entries(step));
    const heading = `Imported from Ansible's ${unit.isRole ? "role" : "playbook"} ${unit.name}.`;
    return writeYaml(
      heading,
      { include, files },
      new Dict(services.map(({ name, reload }) => [name, dictOf({ reload })])),
    );
  }

  #variables({ vars, varsFiles, when }: Play): Item[] {
    const sources = [...(Object.keys(vars).length > 0 ? [dictOf(vars)] : []), ...varsFiles];
    return sources.map((source) => ({ value: dictOf({ vars: source, when: whenOf(when) }) }));
  }

  #clashes(): Item[] {
    return (this.unit.isRole ? [] : this.judgement.clashes).map(({ name, plays }) => ({
      comment: `Two plays differ on ${name}, and a host can have only one.`,
      value: dictOf({
        vars: dictOf({ [name]: `{{ undef() | mandatory(${quoted(`Two plays of this host differ on ${name}.`)}) }}` }),
        when: whenOf(plays.flatMap(({ when }) => when)),
      }),
    }));
  }

  #includes(step: Step): Item[] {
    const { judgement, unit } = this;
    if (!judgement.converts(step)) return step.role ? this.#left(step) : [];
    if (!step.role) {
      const includes = judgement.includes.get(step) ?? [];
      return commented(
        step,
        includes.map(({ keys, when }) => ({ ...keys, when: whenOf([...this.#entrance(step), ...when]) })),
      );
    }
    const { unit: role, entrance } = step.role;
    if (!this.isUsable(role)) return [];
    const vars = { ...step.play?.scoped, ...step.vars, ...(entrance !== "main" && { [entranceName(role)]: entrance }) };
    const use = {
      role: relative(unit.folder, role.folder),
      vars: Object.keys(vars).length > 0 ? dictOf(vars) : undefined,
      when: whenOf(this.#conditions(step)),
    };
    return commented(step, [use]);
  }

  #defaults(step: Step): Item[] {
    const { unit, judgement } = this;
    const roles =
      judgement.converts(step) && (step.role || judgement.includes.has(step)) ? defaultsBefore(step, judgement) : [];
    const namesOf = (role: Unit): string[] => Object.keys(judgement.tracer.definitions.ofRole(role, "defaults"));
    // A role's own defaults must stay the stronger.
    const isRepeated = roles.flatMap(namesOf).some((name) => namesOf(unit).includes(name));
    return [...roles, ...(isRepeated ? [unit] : [])].map(({ folder }) => {
      const defaults = relative(unit.folder, findYaml(join(folder, "defaults"), "main") ?? "");
      return { value: dictOf({ defaults, when: whenOf(step.play?.when ?? []) }) };
    });
  }

  #entries(step: Step): Item[] {
    const { judgement } = this;
    if (!FILE_MODULES.includes(step.task.module)) return [];
    if (!judgement.converts(step)) return this.#left(step);
    const { own, names } = judgement.tracer.of(step);
    const used = Object.entries({ ...step.play?.scoped, ...step.vars }).filter(
      ([name]) => own.has(name) || names.has(name),
    );
    const yielding = judgement.overlaps.flatMap((overlap) => (overlap.step === step && overlap.yields) || []);
    const entries = (judgement.entries.get(step) ?? []).map(
      ({ keys: { vars: given, ...keys }, when = [], isUnrolled }) => {
        const loop = isUnrolled ? undefined : step.loop;
        const vars = { ...Object.fromEntries(used), ...keysOf(given) };
        return {
          ...keys,
          loop: loop?.items,
          as: loop?.as === "item" ? undefined : loop?.as,
          when: whenOf([...this.#conditions(step), ...when, ...yielding]),
          vars: Object.keys(vars).length > 0 ? dictOf(vars) : undefined,
          service: this.services.find(({ steps }) => steps.includes(step))?.name,
        };
      },
    );
    return commented(step, entries);
  }

  #left({ task }: Step): Item[] {
    return [
      {
        comment: `Left to Ansible: ${task.name ?? task.module} (${placeOf(task)})\n  ${this.judgement.left.get(task)}`,
      },
    ];
  }

  #conditions(step: Step): string[] {
    return [...this.#entrance(step), ...step.when.map(({ text }) => text)];
  }

  /** A role that is also entered by another file than main is told which by an argument. */
  #entrance({ entrance = "main" }: Step): string[] {
    const isShared = [...this.unit.entrances].some((name) => name !== "main");
    return isShared ? [`${entranceName(this.unit)} | default('main') == ${quoted(entrance)}`] : [];
  }
}

const entranceName = ({ folder }: Unit): string =>
  `${basename(folder).replace(/\W/g, "_").replace(/^\d/, "_$&")}_tasks_from`;

function commented({ task }: Step, all: Partial<Keys>[]): Item[] {
  return all.map((keys, index) => ({
    comment: index === 0 && task.module !== "role" ? task.name : undefined,
    value: dictOf(keys),
  }));
}

function whenOf(conditions: string[]): Value | undefined {
  const all = [...new Set(conditions)].map((text) => (text === "false" ? false : text));
  return all.length > 1 ? all : all[0];
}
