// What a template or a condition cannot have here: what only Ansible's run brings about, and its plug-ins.

import { readFileSync } from "node:fs";
import { ansibleOverrides, ansibleTestOverrides, Environment } from "../../jinja/index.js";
import { str } from "../../python/index.js";
import { findPlugins, hasLookUp } from "../../render/index.js";
import { placeOf, type Step, stay, type Unit } from "../model.js";
import type { Definitions } from "./definitions.js";
import type { Dependence } from "./dependence.js";

const OF_THE_RUN = `ansible_play_batch ansible_play_hosts ansible_play_hosts_all play_hosts ansible_play_name role_names
  ansible_role_names ansible_play_role_names ansible_dependent_role_names ansible_parent_role_names ansible_parent_role_paths
  ansible_collection_name ansible_playbook_python ansible_config_file ansible_loop ansible_loop_var ansible_index_var
  ansible_failed_task ansible_failed_result`.split(/\s+/);

const FACTS_OF: Record<string, string[]> = {
  package_facts: ["packages"],
  service_facts: ["services"],
  mount_facts: ["mount_points", "aggregate_mounts"],
  listen_ports_facts: ["tcp_listen", "udp_listen"],
};

export class Unknowns {
  /** For each variable, the end of the sentence "it depends on NAME, which …". */
  readonly variables = new Map<string, string>();
  readonly #builtIn = new Environment();
  readonly #plugIns: string;

  constructor(units: Unit[], definitions: Definitions) {
    for (const name of OF_THE_RUN) if (definitions.of(name).length === 0) this.add([name], "only Ansible's run has");
    for (const { steps, handlers, plays } of units) {
      for (const step of [...steps, ...handlers]) this.addResults(step);
      for (const { prompts } of plays) this.add(prompts, "vars_prompt asks for");
    }
    this.#plugIns = [...new Set(units.flatMap(({ folder }) => findPlugins(folder)))]
      .map((path) => readFileSync(path, "latin1"))
      .join("\n");
  }

  add(names: string[], source: string): void {
    for (const name of names) if (!this.variables.has(name)) this.variables.set(name, source);
  }

  addResults({ task }: Pick<Step, "task">): void {
    const module = task.module.replace(/.*\./, "");
    const facts =
      module === "getent"
        ? [`getent_${str(task.args.database ?? "")}`]
        : Object.hasOwn(FACTS_OF, module)
          ? FACTS_OF[module]
          : [];
    const names = facts.flatMap((fact) => [fact, `ansible_facts.${fact}`, `ansible_${fact}`]);
    this.add(
      /^(?:group_by|add_host)$/.test(module) ? ["groups", "group_names"] : names,
      `${module} sets at ${placeOf(task)}`,
    );
    if (task.keys.register) this.add([str(task.keys.register)], `is registered at ${placeOf(task)}`);
  }

  /** Throws if it cannot be evaluated as Ansible would. */
  check({ names, parts, broken }: Dependence): void {
    for (const name of names) {
      if (this.variables.has(name)) stay(`it depends on ${name}, which ${this.variables.get(name)}`);
    }
    if (broken) stay(`${broken} cannot be parsed`);
    for (const { lookUps, filters, tests } of parts) {
      for (const name of lookUps) if (!hasLookUp(name)) stay(`it needs Ansible's look-up ${name}`);
      for (const name of filters) if (!this.#has("filters", name)) stay(`it needs Ansible's filter ${name}`);
      for (const name of tests) if (!this.#has("tests", name)) stay(`it needs Ansible's test ${name}`);
    }
  }

  /** Plug-ins are not run, so one is taken to give any name that it quotes. */
  #has(kind: "filters" | "tests", name: string): boolean {
    const short = name.replace(/.*\./, "");
    const isBuiltIn =
      name in this.#builtIn[kind] || name in (kind === "filters" ? ansibleOverrides : ansibleTestOverrides);
    return isBuiltIn || [`'${short}'`, `"${short}"`].some((text) => this.#plugIns.includes(text));
  }
}
