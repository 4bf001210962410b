// The order of one host's variables. Weakest first: defaults, the YAML file, the inventory, `vars` files, a role's
// arguments, an entry's `vars`, `vars` in code, and the command line.

import { basename } from "node:path";
import { remember } from "../common/index.js";
import { argumentsOf, type Composition, lineageOf, type Part, type VariableFile } from "../config/index.js";
import { loneHostVariables } from "../inventory/index.js";
import type { FieldReader } from "./fields.js";
import { inventoryLayer, recordLayer, strongLayers, yamlLayer } from "./layers.js";
import { type Layer, Scope } from "./scope.js";
import type { RenderTarget } from "./types.js";

/** For a template that belongs to no repository. */
export function scopeOfTarget(target: RenderTarget): Scope {
  return new Scope(strongLayers(target), [], [recordLayer(target.vars, "code", target.secretVars)]);
}

/** The scopes of a composition as it is now. */
export interface Scopes {
  /** For the `dst` entries outside roles, and for text that is no entry's. */
  readonly plain: Scope;
  /** For a part's typed entries and includes, and all of a role's entries. */
  of(part: Part): Scope;
}

export class PlainScopes implements Scopes {
  readonly plain: Scope;
  readonly #scopes = new Map<Part, Scope>();
  readonly #arguments = new Map<Part, Layer>();
  readonly #lone: Layer[];

  constructor(
    private readonly composition: Composition,
    private readonly target: RenderTarget,
    private readonly fields: FieldReader,
  ) {
    this.plain = this.#build(composition.root, []);
    // `render` has no inventory, and yet a condition on `group_names` has to be decided there.
    const isLone = !Object.hasOwn(target.vars, "inventory_hostname");
    this.#lone = isLone ? [recordLayer(loneHostVariables(target.name), "built in")] : [];
  }

  of(part: Part): Scope {
    return remember(this.#scopes, part, () => {
      const scope = this.#build(part, this.#lone);
      if (!part.role) return scope;
      const names = recordLayer({ role_name: basename(part.role.path), role_path: part.role.path }, "built in");
      return lineageOf(part)
        .flatMap((one) => (one.parent ? this.#argumentsOf(one, one.parent) : []))
        .reduceRight((inner, layer) => inner.withLocal(layer), scope.withLocal(names));
    });
  }

  /** A role's arguments are evaluated in the scope of the file that includes it. */
  #argumentsOf(part: Part, parent: Part): Layer {
    return remember(this.#arguments, part, () => this.fields.layer(argumentsOf(part), this.of(parent)));
  }

  #build(part: Part, fallback: Layer[]): Scope {
    const { composition, target } = this;
    const lineage = lineageOf(part);
    // Two roles may well have a variable of one name, and each then means its own.
    const isForeign = (file: VariableFile): boolean => part.role !== undefined && !lineage.includes(file.part);
    const level = (files: VariableFile[]): Layer[] =>
      [...files.filter(isForeign), ...files.filter((file) => !isForeign(file))]
        .reverse()
        .map(({ values }) => yamlLayer(values, [values], composition));
    const { variables, sources } = composition.root.tree;
    const weak = [
      ...level(composition.vars),
      inventoryLayer(target, variables),
      yamlLayer(variables, sources, composition),
      ...level(composition.defaults),
      ...fallback,
    ];
    return new Scope(strongLayers(target), [], weak);
  }
}
