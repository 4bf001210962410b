// The layers that a host's variables come in.

import type { Composition, Field } from "../config/index.js";
import { isFleetDefault } from "../inventory/index.js";
import type { Dict } from "../python/index.js";
import type { Layer } from "./scope.js";
import type { Origin, RenderTarget } from "./types.js";

export function strongLayers({ extraVars = [], codeVars = [], secretVars }: RenderTarget): Layer[] {
  const extra = extraVars.map(({ values, placeOf }) => recordLayer(values, placeOf));
  return [...codeVars.map((values) => recordLayer(values, "code", secretVars)), ...extra].reverse();
}

export function inventoryLayer({ vars, secretVars, originsOf }: RenderTarget, configured: Dict): Layer {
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

export function recordLayer(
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
export function yamlLayer(values: Dict, sources: Dict[], composition: Composition): Layer {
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

/** A role's arguments, or an entry's `vars`, as they are written. */
export function fieldLayer(fields: ReadonlyMap<string, Field>): Layer {
  return {
    names: () => [...fields.keys()],
    get: (name) => (fields.has(name) ? { original: fields.get(name)?.value } : undefined),
    origins: (name) => [fields.get(name) ?? []].flat().map(({ keyPlace, value }) => ({ place: keyPlace, value })),
    seesPastItself: true,
  };
}
