/** Checks and converts the arguments of filters and methods, with Python's errors for wrong ones. */

import { pythonError, typeError, valueError } from "../errors.js";
import { Dict } from "../values/dict.js";
import { Markup, textOf } from "../values/markup.js";
import { typeName, type Value } from "../values/object.js";
import { toList } from "../values/protocols.js";
import { Undefined } from "../values/undefined.js";

/** The text of a str or of Markup, and a TypeError for anything else. `role` names the argument in that error. */
export function toText(value: Value, role: string): string {
  const text = textOf(value);
  if (text === undefined) throw typeError(`${role} must be str, not ${typeName(value)}`);
  return text;
}

/** As `toText`, for an argument that may be None or left out. */
export function toOptionalText(value: Value | undefined, role: string): string | undefined {
  return value === undefined || value === null ? undefined : toText(value, role);
}

/** The text of a value on which Python would call the method `method` of str. */
export function textWithMethod(value: Value, method: string): string {
  const text = textOf(value);
  if (text === undefined) throw attributeError(value, method);
  return text;
}

/** A dict on which Python would call `items`. */
export function toDict(value: Value): Dict {
  if (value instanceof Dict) return value;
  throw attributeError(value, "items");
}

export function attributeError(owner: Value, name: string): Error {
  requireDefined(owner);
  return pythonError("AttributeError", `'${typeName(owner)}' object has no attribute '${name}'`);
}

export function requireDefined(value: Value): void {
  if (value instanceof Undefined) value.fail();
}

/** Jinja2's error for an argument that a filter cannot use. */
export function argumentError(reason: string): Error {
  return pythonError("FilterArgumentError", reason);
}

/** `text`, as Markup if `source` is. */
export function sameKind(source: Value, text: string): string | Markup {
  return source instanceof Markup ? new Markup(text) : text;
}

/** Python's `key, value = item`. */
export function unpackPair(item: Value): [Value, Value] {
  const parts = toList(item);
  if (parts.length !== 2) throw valueError(`expected a pair, but got ${parts.length} values`);
  return [parts[0], parts[1]];
}
