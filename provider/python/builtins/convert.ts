/** Python's conversions to `int` and `float`. */

import { pythonError, typeError, valueError } from "../errors.js";
import { textOf } from "../values/markup.js";
import { type Int, int, numeric, toDouble } from "../values/numbers.js";
import { typeName, type Value } from "../values/object.js";
import { requireDefined } from "./arguments.js";
import { Bytes } from "./bytes.js";
import { parseFloatText, parseIntText } from "./parse-number.js";

/** Python's `float(value)`; `undefined` where that raises a TypeError or a ValueError. */
export function tryFloat(value: Value): number | undefined {
  const size = numeric(value);
  if (size !== undefined) return toDouble(size);
  requireDefined(value);
  const text = value instanceof Bytes ? value.data.toString("latin1") : textOf(value);
  return text === undefined ? undefined : parseFloatText(text);
}

/** Python's `float(value)`. */
export function toFloat(value: Value): number {
  return tryFloat(value) ?? refuse(value, "float");
}

/** Python's `int(value)`. */
export function toInt(value: Value): Int {
  const size = numeric(value);
  if (size !== undefined) return truncate(size);
  requireDefined(value);
  return parseIntText(textOf(value) ?? "") ?? refuse(value, "int");
}

/** A number as a double, as the functions of Python's `math` take it: text will not do. */
export function toReal(value: Value): number {
  const size = numeric(value);
  if (size !== undefined) return toDouble(size);
  requireDefined(value);
  throw typeError(`must be a real number, not ${typeName(value)}`);
}

/** The int that is left of a number without its fraction. */
export function truncate(size: number | bigint): Int {
  if (typeof size === "bigint") return size;
  if (Number.isNaN(size)) throw valueError("cannot convert float NaN to integer");
  if (!Number.isFinite(size)) throw pythonError("OverflowError", "cannot convert float infinity to integer");
  return int(Math.trunc(size));
}

function refuse(value: Value, type: string): never {
  if (textOf(value) !== undefined) throw valueError(`the text is not a valid ${type}`);
  throw typeError(`${type}() takes text or a number, not '${typeName(value)}'`);
}
