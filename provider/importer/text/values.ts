// Small questions about the values of Ansible's YAML.

import { isTemplate } from "../../config/index.js";
import { Dict, PyObject, str, type Value } from "../../python/index.js";
import type { Keys } from "../model.js";

/** A value marked `!unsafe` or `!vault`, which is copied with its mark and never looked into. */
export class Tagged extends PyObject {
  constructor(
    readonly tag: string,
    readonly value: Value,
  ) {
    super();
  }

  get typeName(): string {
    return this.tag;
  }

  override repr(): string {
    return `${this.tag} ${str(this.value)}`;
  }
}

export function isTemplated(value: Value | undefined): boolean {
  return textsIn(value).some(isTemplate);
}

/** Every text at any depth, but for keys. */
export function textsIn(value: Value | undefined): string[] {
  if (typeof value === "string") return [value];
  return (value instanceof Dict ? value.values() : Array.isArray(value) ? value : []).flatMap(textsIn);
}

export function listOf(value: Value | undefined): Value[] {
  return Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];
}

/** A map, or a list of maps, as one record. */
export function keysOf(value: Value | undefined): Keys {
  const maps = listOf(value).filter((item) => item instanceof Dict);
  return Object.fromEntries(maps.flatMap((map) => map.entries().map(([key, item]) => [str(key), item])));
}

export function dictOf(keys: Partial<Keys>): Dict {
  return new Dict(Object.entries(keys).filter((pair): pair is [string, Value] => pair[1] !== undefined));
}

/** What Ansible makes of a literal where it wants a boolean. */
export function flagOf(value: Value | undefined): boolean | undefined {
  const text = value === undefined ? "" : str(value).toLowerCase();
  return /^(?:y|yes|on|1|true|t)$/.test(text) ? true : /^(?:n|no|off|0|false|f)$/.test(text) ? false : undefined;
}
