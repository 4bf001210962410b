// The order of one host's variables. Weakest first: defaults, the YAML file, the inventory, `vars` files, a role's
// arguments, an entry's `vars`, `vars` in code, and the command line.

import { basename } from "node:path";
import { remember } from "../common/index.js";
import { argumentsOf, type Composition, lineageOf, type Part, type VariableFile } from "../config/index.js";
import { isFleetDefault, loneHostVariables } from "../inventory/index.js";
import type { Dict } from "../python/index.js";
import type { FieldReader } from "./fields.js";
import { type Layer, Scope } from "./scope.js";
import type { Origin, RenderTarget } from "./types.js";

/** For a template that belongs to no repository. */
export function scopeOfTarget(target: RenderTarget): Scope {
  return new Scope(strongLayers(target), [], [recordLayer(target.vars, "code", target.secretVars)]);
}

/** The scopes of a composition as it is now. */
export class Scopes {
  /** For the `dst` entries outside roles, and for text that is no entry's. */
  readonly plain: Scope;
  readonly #scopes = new Map<Part, Scope>();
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

  /** For a part's typed entries and includes, and all of a role's entries. */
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

  readonly #arguments = new Map<Part, Layer>();

  /** They mean what they would where they are written. */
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

function strongLayers({ extraVars = [], codeVars = [], secretVars }: RenderTarget): Layer[] {
  const extra = extraVars.map(({ values, placeOf }) => recordLayer(values, placeOf));
  return [...codeVars.map((values) => recordLayer(values, "code", secretVars)), ...extra].reverse();
}

function inventoryLayer({ vars, secretVars, originsOf }: RenderTarget, configured: Dict): Layer {
  const layer = recordLayer(vars, "built in", secretVars);
  // A repository that had its own `groups` before it had an inventory keeps it.
  const yields = (name: string): boolean => isFleetDefault(vars[name]) && configured.has(name);
  const withValue =
    (name: string) =>
    (origin: Origin): Origin =>
      origin.place === "built in" ? { ...origin, value: vars[name], secret: secretVars?.has(name) } : origin;
  return {
    names: layer.names,
    get: (name) => (yields(name) ? undefined : layer.get(name)),
    origins: (name) => (yields(name) ? [] : (originsOf?.(name).map(withValue(name)) ?? layer.origins(name))),
  };
}

function recordLayer(
  record: Record<string, unknown>,
  place: string | ((name: string) => string),
  secretNames?: ReadonlySet<string>,
): Layer {
  const has = (name: string): boolean => Object.hasOwn(record, name) && record[name] !== undefined;
  const originOf = (name: string): Origin => ({
    place: typeof place === "string" ? place : place(name),
    value: record[name],
    secret: secretNames?.has(name),
  });
  return {
    names: () => Object.keys(record),
    get: (name) => (has(name) ? { original: record[name], secret: secretNames?.has(name) } : undefined),
    origins: (name) => (has(name) ? [originOf(name)] : []),
  };
}

/** `sources` are the maps that were merged into `values`. */
function yamlLayer(values: Dict, sources: Dict[], composition: Composition): Layer {
  return {
    names: () => values.keys().filter((key) => typeof key === "string"),
    get: (name) => (values.has(name) ? { original: values.get(name) } : undefined),
    origins: (name) =>
      sources
        .filter((source) => source.has(name))
        .map((source) => ({ place: composition.placeOf(source, name), value: source.get(name), group: values }))
        .reverse(),
  };
}
