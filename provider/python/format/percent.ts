/** Python's `format % values`. */

import { requireDefined } from "../builtins/arguments.js";
import { Bytes } from "../builtins/bytes.js";
import { toFloat, toInt, toReal, truncate } from "../builtins/convert.js";
import { memoize } from "../builtins/memoize.js";
import { pad, sliceText } from "../builtins/strings.js";
import { subscript } from "../builtins/subscript.js";
import { pythonError, typeError, valueError } from "../errors.js";
import { Dict } from "../values/dict.js";
import { escapeText, escapeValue, Markup, textOf } from "../values/markup.js";
import { isFloat, isInt, numeric } from "../values/numbers.js";
import { isList, Tuple, typeName, type Value } from "../values/object.js";
import { Range } from "../values/sequences.js";
import { countCodePoints, escapeCodePoint, repr, str } from "../values/text.js";
import { Undefined } from "../values/undefined.js";
import { floatDigits, intDigits, isNegative } from "./digits.js";

/** One `%…` of a format, and the text before it. */
interface Directive {
  before: string;
  key?: string;
  flags: string;
  width: number | "*";
  precision?: number | "*";
  /** Empty if the format ends too soon. */
  type: string;
}

/** Python's `format % values`. */
export function percentFormat(format: string | Markup, values: Value): Value {
  const escapes = format instanceof Markup;
  const { directives, tail } = parse(escapes ? format.text : format);
  let pending: Value[] = values instanceof Tuple ? values : [values];
  let used = 0;
  const take = (): Value => {
    if (used >= pending.length) throw typeError("not enough arguments for format string");
    return pending[used++];
  };

  let result = "";
  for (const directive of directives) {
    let { flags, width, precision } = directive;
    if (directive.key !== undefined) {
      if (!isMapping(values)) throw typeError("format requires a mapping");
      pending = [subscript(values, directive.key)];
      used = 0;
    }
    if (width === "*") width = toStarArgument(take());
    if (precision === "*") precision = Math.max(0, toStarArgument(take()));
    if (width < 0) flags += "-";
    if (directive.type === "") throw valueError("incomplete format");
    result += directive.before + convert(take(), directive.type, flags, Math.abs(width), precision, escapes);
  }
  if (used < pending.length && !isMapping(values)) {
    throw typeError("not all arguments converted during string formatting");
  }
  return escapes ? new Markup(result + tail) : result + tail;
}

const SPECIFICATION = /([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.?)/suy;

const parse = memoize((format: string): { directives: Directive[]; tail: string } => {
  const directives: Directive[] = [];
  let before = "";
  let from = 0;
  for (let at = format.indexOf("%"); at >= 0; at = format.indexOf("%", from)) {
    before += format.slice(from, at);
    if (format[at + 1] === "%") {
      before += "%";
      from = at + 2;
      continue;
    }
    const keyEnd = format[at + 1] === "(" ? findKeyEnd(format, at + 1) : at;
    SPECIFICATION.lastIndex = keyEnd + 1;
    const [, flags = "", width, precision, type = ""] = SPECIFICATION.exec(format) ?? [];
    const key = keyEnd > at ? format.slice(at + 2, keyEnd) : undefined;
    const places = precision === undefined ? undefined : toCount(precision);
    directives.push({ before, key, flags, width: toCount(width), precision: places, type });
    before = "";
    from = SPECIFICATION.lastIndex;
  }
  return { directives, tail: before + format.slice(from) };
});

function toCount(digits: string | undefined): number | "*" {
  return digits === "*" ? digits : Number(digits);
}

function findKeyEnd(format: string, open: number): number {
  for (let at = open, depth = 0; at < format.length; at++) {
    if (format[at] === "(") depth++;
    if (format[at] === ")" && --depth === 0) return at;
  }
  throw valueError("incomplete format key");
}

/** Python takes whatever has items for a mapping, but for tuples and text. */
function isMapping(value: Value): boolean {
  return isList(value) || [Dict, Undefined, Range, Bytes].some((kind) => value instanceof kind);
}

function toStarArgument(value: Value): number {
  if (!isInt(value) && typeof value !== "boolean") throw typeError("* wants int");
  return Number(value);
}

function convert(
  value: Value,
  type: string,
  flags: string,
  width: number,
  precision: number | undefined,
  escapes: boolean,
): string {
  if (type === "s" || type === "r" || type === "a" || type === "c") {
    const whole = convertToText(value, type, escapes);
    const text = precision === undefined || type === "c" ? whole : sliceText(whole, 0, precision);
    return width === 0 ? text : pad(text, width, flags.includes("-") ? "<" : ">");
  }
  let size: number | bigint;
  let digits: string;
  let prefix = "";
  if ("diuoxX".includes(type)) {
    size = escapes && "diu".includes(type) ? toInt(value) : toWhole(value, type, escapes);
    digits = pad(type === "d" && size >= 0 ? repr(size) : intDigits(size, type), precision ?? 0, ">", "0");
    if (flags.includes("#") && "oxX".includes(type)) prefix = `0${type}`;
  } else if ("eEfFgG".includes(type)) {
    size = escapes ? toFloat(value) : toReal(value);
    digits = floatDigits(size, type.toLowerCase(), precision, flags.includes("#"));
    if (type < "a") digits = digits.toUpperCase();
  } else throw valueError(`unsupported format character ${repr(type)}; write %% for a percent sign`);

  prefix = (isNegative(size) ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "") + prefix;
  if (flags.includes("-")) return pad(prefix + digits, width, "<");
  return flags.includes("0") ? prefix + pad(digits, width - prefix.length, ">", "0") : pad(prefix + digits, width, ">");
}

function convertToText(value: Value, type: string, escapes: boolean): string {
  if (type === "s") return escapes ? escapeValue(value).text : str(value);
  if (type !== "c") {
    const text = type === "r" ? repr(value) : asciiRepr(value);
    return escapes ? escapeText(text) : text;
  }
  const text = textOf(value);
  if (!escapes && text !== undefined && countCodePoints(text) === 1) return text;
  if (escapes || !(isInt(value) || typeof value === "boolean")) throw typeError("%c requires int or char");
  return characterOf(Number(value));
}

function toWhole(value: Value, type: string, escapes: boolean): number | bigint {
  const size = numeric(value);
  const isDecimal = "diu".includes(type);
  if (size !== undefined && !escapes && (isDecimal || !isFloat(value))) return truncate(size);
  if (isDecimal) requireDefined(value);
  throw typeError(`%${type} format: ${isDecimal ? "a real number" : "an integer"} is required, not ${typeName(value)}`);
}

/** Python's `ascii`. */
export function asciiRepr(value: Value): string {
  return repr(value).replace(/[^\0-\x7f]/gu, escapeCodePoint);
}

/** Python's `chr`. */
export function characterOf(code: number): string {
  if (code < 0 || code > 0x10ffff) throw pythonError("OverflowError", "%c arg not in range(0x110000)");
  return String.fromCodePoint(code);
}
