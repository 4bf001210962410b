/** Looks up attributes, items and slices, in Jinja2's order. */

import {
  BoundMethod,
  codePoints,
  Dict,
  findItem,
  findMethod,
  Markup,
  PyObject,
  type Runtime,
  sliceBounds,
  Tuple,
  textOf,
  tuple,
  typeError,
  typeName,
  type Value,
} from "../../python/index.js";
import type { Source } from "../syntax/source.js";
import { findSpecialAttribute } from "./special-attributes.js";

/** `owner.name` in a template. */
export function attribute(runtime: Runtime, owner: Value, name: string, source: Source, lineno: number): Value {
  const value = findAttributeOrItem(owner, name);
  return value === undefined ? absent(runtime, owner, name, source, lineno) : value;
}

/** `owner[key]` in a template. */
export function item(runtime: Runtime, owner: Value, key: Value, source: Source, lineno: number): Value {
  const value = findItemOrAttribute(owner, key);
  return value === undefined ? absent(runtime, owner, key, source, lineno) : value;
}

export function absent(runtime: Runtime, owner: Value, name: Value, source: Source, lineno: number): Value {
  return runtime.undefined({ owner, name, location: () => source.at(lineno) });
}

export function findAttributeOrItem(owner: Value, name: string): Value | undefined {
  if (owner instanceof Dict && name[0] !== "_" && !owner.isExtended) {
    const method = findMethod(owner, name);
    return method ? new BoundMethod(owner, method) : owner.get(name);
  }
  const value = findAttribute(owner, name);
  return value === undefined && owner instanceof PyObject ? owner.getItem(name) : value;
}

export function findItemOrAttribute(owner: Value, key: Value): Value | undefined {
  const value = findItem(owner, key);
  if (value !== undefined) return value;
  const name = textOf(key);
  return name === undefined ? undefined : findAttribute(owner, name);
}

/** Python's `getattr`. It asks the value and the library's tables; it never reads a property by the template's name. */
export function findAttribute(owner: Value, name: string): Value | undefined {
  if (owner instanceof PyObject) {
    const value = owner.getAttribute(name);
    if (value !== undefined) return value;
  } else if (owner instanceof Tuple && owner.fields?.includes(name)) return owner[owner.fields.indexOf(name)];
  const method = findMethod(owner, name);
  return method ? new BoundMethod(owner, method) : findSpecialAttribute(owner, name);
}

/** `owner[start:stop:step]`. */
export function slice(owner: Value, start: Value, stop: Value, step: Value): Value {
  if (Array.isArray(owner)) {
    const items = pick(owner, sliceBounds(owner.length, start, stop, step));
    return owner instanceof Tuple ? tuple(items) : items;
  }
  const text = textOf(owner);
  if (text !== undefined) {
    const characters = codePoints(text);
    const bounds = sliceBounds(characters.length, start, stop, step);
    const part =
      characters === text && bounds[2] === 1 ? text.slice(bounds[0], bounds[1]) : pick(characters, bounds).join("");
    return owner instanceof Markup ? new Markup(part) : part;
  }
  const part = owner instanceof PyObject ? owner.slice(start, stop, step) : undefined;
  if (part !== undefined) return part;
  throw typeError(`a '${typeName(owner)}' object cannot be sliced`);
}

function pick<Item>(items: ArrayLike<Item>, [from, to, by]: [number, number, number]): Item[] {
  const picked: Item[] = [];
  for (let index = from; by > 0 ? index < to : index > to; index += by) picked.push(items[index]);
  return picked;
}
