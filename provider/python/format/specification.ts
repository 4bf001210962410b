import { memoize } from "../builtins/memoize.js";
import { strftime } from "../builtins/strftime.js";
import { pad, sliceText } from "../builtins/strings.js";
import { typeError, valueError } from "../errors.js";
import { PyDate } from "../values/dates.js";
import { textOf } from "../values/markup.js";
import { isFloat, numeric, toDouble } from "../values/numbers.js";
import { typeName, type Value } from "../values/object.js";
import { repr, str } from "../values/text.js";
import { floatDigits, intDigits, isNegative } from "./digits.js";
import { characterOf } from "./percent.js";

interface Specification {
  fill: string;
  align?: string;
  sign?: string;
  dropsNegativeZero: boolean;
  isAlternate: boolean;
  padsWithZeros: boolean;
  width: number;
  grouping?: string;
  precision?: number;
  type: string;
}

/** Python's `format(value, specification)`: what follows the colon in `{:>8.2f}`. */
export function formatValue(value: Value, specification: string): string {
  if (specification === "") return str(value);
  if (value instanceof PyDate) return strftime(value, specification);
  const text = textOf(value);
  const size = numeric(value);
  let result: string | undefined;
  if (text !== undefined) result = formatText(text, parse(specification));
  else if (size === undefined) throw typeError(`unsupported format string passed to ${typeName(value)}.__format__`);
  else {
    const parsed = parse(specification);
    const isReal = isFloat(value) || /[eEfFgG%]/.test(parsed.type);
    result = isReal ? formatFloat(toDouble(size), parsed) : formatInt(size, parsed);
  }
  if (result === undefined) throw valueError(`the format ${repr(specification)} does not suit a ${typeName(value)}`);
  return result;
}

const SPECIFICATION = /^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(0)?(\d*)([,_])?(?:\.(\d+))?(.?)$/su;

const parse = memoize((text: string): Specification => {
  const match = SPECIFICATION.exec(text);
  if (!match) throw valueError(`invalid format specifier ${repr(text)}`);
  const [, fill, align, sign, z, hash, zero, width, grouping, precision, type] = match;
  return {
    fill: fill ?? (zero ? "0" : " "),
    align,
    sign,
    dropsNegativeZero: z !== undefined,
    isAlternate: hash !== undefined,
    padsWithZeros: zero !== undefined,
    width: Number(width),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
});

function formatText(text: string, specification: Specification): string | undefined {
  const { fill, align = "<", sign, dropsNegativeZero, isAlternate, width, grouping, precision, type } = specification;
  if (!"s".includes(type) || align === "=" || sign || dropsNegativeZero || isAlternate || grouping) return undefined;
  return pad(precision === undefined ? text : sliceText(text, 0, precision), width, align, fill);
}

function formatInt(size: number | bigint, specification: Specification): string | undefined {
  const { sign, isAlternate, grouping, type } = specification;
  if (!"bcdnoxX".includes(type) || specification.precision !== undefined || specification.dropsNegativeZero) {
    return undefined;
  }
  if (grouping && !(grouping === "," ? "d" : "bdoxX").includes(type)) return undefined;
  if (type === "c") return sign || isAlternate ? undefined : align("", "", characterOf(Number(size)), specification);
  const prefix = isAlternate && /[boxX]/.test(type) ? `0${type}` : "";
  return align(signOf(size < 0, sign) + prefix, intDigits(size, type), "", specification);
}

function formatFloat(size: number, specification: Specification): string | undefined {
  const { sign, isAlternate, grouping, precision, type } = specification;
  if (!"eEfFgGn%".includes(type) || (grouping && type === "n")) return undefined;
  const style = type === "%" ? "f" : type === "n" ? "g" : type.toLowerCase();
  let digits = floatDigits(type === "%" ? size * 100 : size, style, precision, isAlternate);
  if (/[EFG]/.test(type)) digits = digits.toUpperCase();
  const hasMinus = isNegative(size) && !(specification.dropsNegativeZero && Number(digits) === 0);
  const whole = /^\d*/.exec(digits)?.[0] ?? "";
  return align(signOf(hasMinus, sign), whole, digits.slice(whole.length) + (type === "%" ? "%" : ""), specification);
}

function signOf(hasMinus: boolean, sign = "-"): string {
  return hasMinus ? "-" : sign === "-" ? "" : sign;
}

/** Groups the digits of `whole` and pads the number. Zeros that pad it are grouped as well. */
function align(prefix: string, whole: string, rest: string, specification: Specification): string {
  const { fill, width, grouping, type } = specification;
  const side = specification.align ?? (specification.padsWithZeros ? "=" : ">");
  let digits = whole;
  if (grouping && whole) {
    const size = /[boxX]/.test(type) ? 4 : 3;
    const room = side === "=" && fill === "0" ? width - prefix.length - rest.length : 0;
    const padded = pad(whole, room - Math.floor((room - 1) / (size + 1)), ">", "0");
    const lead = padded.length % size || size;
    digits = padded.slice(0, lead) + padded.slice(lead).replace(size === 3 ? /.{3}/g : /.{4}/g, `${grouping}$&`);
  }
  if (side === "=") return prefix + pad(digits + rest, width - prefix.length, ">", fill);
  return pad(prefix + digits + rest, width, side, fill);
}
