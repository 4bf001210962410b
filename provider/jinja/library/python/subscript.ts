import {
  Dict,
  isInt,
  PyObject,
  position,
  pythonError,
  Range,
  repr,
  textOf,
  typeError,
  typeName,
  Undefined,
  type Value,
} from "../../values/index.js";
import { sameKind } from "./arguments.js";
import { Bytes } from "./bytes.js";
import { codePoints } from "./strings.js";

/** Python's own `owner[key]`, which raises where a template's would be undefined. */
export function subscript(owner: Value, key: Value): Value {
  if (owner instanceof Undefined) return owner.getItem(key);
  if (owner instanceof Dict) {
    const value = owner.get(key);
    if (value === undefined) throw keyError(key);
    return value;
  }
  if (!isSequence(owner)) throw typeError(`'${typeName(owner)}' object is not subscriptable`);
  if (!isInt(key) && typeof key !== "boolean") {
    throw typeError(`${typeName(owner)} indices must be integers, not ${typeName(key)}`);
  }
  const item = itemAt(owner, key);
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

function itemAt(sequence: Value, key: Value): Value | undefined {
  const text = textOf(sequence);
  if (text === undefined && sequence instanceof PyObject) return sequence.getItem(key);
  const items = text === undefined ? (sequence as Value[]) : codePoints(text);
  const index = position(key, items.length);
  if (index === undefined) return undefined;
  return text === undefined ? items[index] : sameKind(sequence, items[index] as string);
}
