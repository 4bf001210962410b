// Every value that the imported files give to a variable, whatever the host.

import { join } from "node:path";
import { remember } from "../../common/index.js";
import type { Value } from "../../python/index.js";
import { candidatesOf } from "../convert/var-files.js";
import type { Keys, Unit } from "../model.js";
import { filesIn, findMatches, findYaml, variablesAt } from "../read/files.js";

export class Definitions {
  readonly #values = new Map<string, Value[]>();
  readonly #files = new Map<string, Keys>();

  constructor(units: Unit[]) {
    for (const unit of units) {
      const steps = [...unit.steps, ...unit.handlers];
      const files = new Set([
        ...steps.flatMap((step) => (step.task.module === "include_vars" ? candidatesOf(step) : [])),
        ...(unit.isRole ? [] : ["group_vars", "host_vars"]).flatMap((name) => filesIn(join(unit.folder, name))),
        ...unit.plays.flatMap(({ varsFiles }) =>
          varsFiles.flatMap((name) => [...findMatches(name, [unit.folder]).values()]),
        ),
      ]);
      const maps = [
        this.ofRole(unit, "defaults"),
        this.ofRole(unit, "vars"),
        ...[...files].map((file) => this.at(file)),
        ...unit.plays.map(({ vars }) => vars),
        ...steps.filter(({ role }) => role).map(({ vars }) => vars),
      ];
      for (const [name, value] of maps.flatMap(Object.entries)) remember(this.#values, name, () => []).push(value);
    }
  }

  of(name: string): Value[] {
    return this.#values.get(name) ?? [];
  }

  get names(): string[] {
    return [...this.#values.keys()];
  }

  at(path: string): Keys {
    return remember(this.#files, path, () => variablesAt(path));
  }

  ofRole({ isRole, folder }: Unit, level: "defaults" | "vars"): Keys {
    const path = isRole && findYaml(join(folder, level), "main");
    return path ? this.at(path) : {};
  }
}
