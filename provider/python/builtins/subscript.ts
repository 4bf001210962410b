import { pythonError, typeError } from "../errors.js";
import { Dict } from "../values/dict.js";
import { textOf } from "../values/markup.js";
import { isInt } from "../values/numbers.js";
import { PyObject, typeName, type Value } from "../values/object.js";
import { position, Range } from "../values/sequences.js";
import { repr } from "../values/text.js";
import { Undefined } from "../values/undefined.js";
import { sameKind } from "./arguments.js";
import { Bytes } from "./bytes.js";
import { codePoints } from "./strings.js";

/** Python's own `owner[key]`, which raises where a template's would be undefined. */
export function subscript(owner: Value, key: Value): Value {
  if (owner instanceof Undefined) return owner.getItem(key);
  if (owner instanceof Dict) {
    const value = owner.isExtended ? owner.getItem(key) : owner.get(key);
    if (value === undefined) throw keyError(key);
    return value;
  }
  if (!isSequence(owner)) throw typeError(`'${typeName(owner)}' object is not subscriptable`);
  if (!isInt(key) && typeof key !== "boolean") {
    throw typeError(`${typeName(owner)} indices must be integers, not ${typeName(key)}`);
  }
  const item = findItem(owner, key);
  if (item === undefined) throw pythonError("IndexError", `${typeName(owner)} index out of range`);
  return item;
}

/** Whether a value has a length and items by position. */
export function isSequence(value: Value): boolean {
  return Array.isArray(value) || textOf(value) !== undefined || value instanceof Range || value instanceof Bytes;
}

export function keyError(key: Value): Error {
  return pythonError("KeyError", `there is no key ${repr(key)}`);
}

/** `owner[key]`, or `undefined` if there is no such item. */
export function findItem(owner: Value, key: Value): Value | undefined {
  if (Array.isArray(owner)) return owner[position(key, owner.length) ?? owner.length];
  const text = textOf(owner);
  if (text === undefined) return owner instanceof PyObject ? owner.getItem(key) : undefined;
  const characters = codePoints(text);
  const index = position(key, characters.length);
  return index === undefined ? undefined : sameKind(owner, characters[index]);
}
