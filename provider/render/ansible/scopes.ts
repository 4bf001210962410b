// The order of one host's variables in Ansible's dialect. docs/ansible.md lists it.

import { remember } from "../../common/index.js";
import { argumentsOf, type Composition, lineageOf, type Part, type VariableFile } from "../../config/index.js";
import { Dict } from "../../python/index.js";
import { fieldLayer, inventoryLayer, strongLayers, yamlLayer } from "../layers.js";
import { type Layer, Scope, type Setting } from "../scope.js";
import type { Scopes } from "../scopes.js";
import type { RenderTarget } from "../types.js";
import { lacking } from "./built-ins.js";

/** These keys of the top-level file are no variables here, where a role may well have a default named `files`. */
const OUR_KEYS = ["dialect", "files", "include", "jinja", "lib"];

export class AnsibleScopes implements Scopes {
  readonly plain: Scope;
  readonly #scopes = new Map<Part, Scope>();
  readonly #layers = new Map<VariableFile, Layer>();
  readonly #inventory: Layer;
  readonly #yaml: Layer;

  constructor(
    private readonly composition: Composition,
    private readonly target: RenderTarget,
  ) {
    const { variables, sources } = composition.root.tree;
    const deploy = variables.get("deploy");
    const isOurs = deploy instanceof Dict && (deploy.has("services") || deploy.has("rollout"));
    this.#yaml = without(yamlLayer(variables, sources, composition), [...OUR_KEYS, ...(isOurs ? ["deploy"] : [])]);
    this.#inventory = without(inventoryLayer(target, variables), ["hostvars"]);
    this.plain = this.of(composition.root);
  }

  of(part: Part): Scope {
    return remember(this.#scopes, part, () => this.#build(part, part.knownFiles ?? this.composition.vars.length));
  }

  /** A role that has yet to be added, for its own condition. */
  withRole(part: Part, defaults: VariableFile[], vars: VariableFile[]): Scope {
    return this.#build(part, this.composition.vars.length, { defaults, vars });
  }

  /** Of what roles set with `vars` includes, only the first `known` files count: Ansible has not reached the rest. */
  #build(part: Part, known: number, more = { defaults: [] as VariableFile[], vars: [] as VariableFile[] }): Scope {
    const { composition, target } = this;
    const lineage = lineageOf(part);
    const isOwn = (file: VariableFile): boolean =>
      part.role !== undefined && file.part.role !== undefined && lineage.includes(file.part);
    const level = (files: VariableFile[]): Layer[] => files.map((file) => this.#layerOf(file)).reverse();
    const ownLast = (files: VariableFile[]): VariableFile[] => [
      ...files.filter((file) => !isOwn(file)),
      ...files.filter(isOwn),
    ];
    const vars = [...composition.vars, ...more.vars];
    const earlier = composition.vars.slice(0, known);
    const learnt = level([
      ...earlier.filter(({ kind, part }) => kind === "included" && part.role),
      ...earlier.filter(({ kind }) => kind === "once"),
    ]);
    const weak = [
      ...learnt,
      ...level(ownLast(vars.filter(({ kind }) => kind === "main"))),
      ...level(vars.filter(({ kind, part }) => kind === "included" && !part.role)),
      this.#inventory,
      this.#yaml,
      ...level(ownLast([...composition.defaults, ...more.defaults])),
    ];
    const setting: Setting = {
      roles: lineage.flatMap(({ role }) => role?.path ?? []),
      acrossHosts: (isOwnHost) => ({
        strong: strongLayers(isOwnHost ? target : { ...target, codeVars: target.codeVars?.slice(0, 1) }),
        learnt: isOwnHost ? learnt : learnt.map(unknownElsewhere),
        shared: [this.#yaml],
      }),
    };
    const given = lineage.map((one) => fieldLayer(argumentsOf(one)));
    return new Scope(strongLayers(target), given, weak, setting);
  }

  #layerOf(file: VariableFile): Layer {
    return remember(this.#layers, file, () => {
      const layer = yamlLayer(file.values, [file.values], this.composition);
      if (file.kind !== "once") return layer;
      let before: Scope | undefined;
      const scope = (): Scope => {
        before ??= this.#build(file.part, this.composition.vars.indexOf(file));
        return before;
      };
      const get: Layer["get"] = (name) =>
        file.values.has(name) ? { original: file.values.get(name), scope } : undefined;
      return { ...layer, get };
    });
  }
}

function without(layer: Layer, names: string[]): Layer {
  return {
    names: () => layer.names().filter((name) => !names.includes(name)),
    get: (name) => (names.includes(name) ? undefined : layer.get(name)),
    origins: (name) => (names.includes(name) ? [] : layer.origins(name)),
  };
}

/** Ansible's `hostvars` has what another host's tasks have set. We compose each host apart. */
function unknownElsewhere(layer: Layer): Layer {
  return { ...layer, get: (name) => layer.get(name) && { original: lacking(`${name} of another host`) } };
}
