import {
  argumentError,
  arithmetic,
  type Builtin,
  builtin,
  fixed,
  float,
  floatDigits,
  hashKey,
  int,
  isFloat,
  isInt,
  isNegative,
  numeric,
  parseIntText,
  pythonError,
  roundRatio,
  scaledDigits,
  TimeDelta,
  textOf,
  toFloat,
  toIndex,
  toReal,
  truncate,
  truthy,
  tryFloat,
  typeError,
  typeName,
  unary,
  type Value,
} from "../../../python/index.js";

export const numberFilters: Builtin[] = [
  builtin("int(value, default?, base?)", toInteger),
  builtin("float(value, default?)", (value: Value, fallback: Value = float(0)) => {
    const size = tryFloat(value);
    return size === undefined ? fallback : float(size);
  }),
  builtin("abs(x, /)", absolute),
  builtin("round(value, precision?, method?)", roundBy),
  builtin("filesizeformat(value, binary?)", formatFileSize),
];

function toInteger(value: Value, fallback: Value = 0, base: Value = 10): Value {
  const size = numeric(value);
  if (size !== undefined) return Number.isNaN(size) ? fallback : truncate(size);
  const text = textOf(value);
  const exact = text !== undefined && (isInt(base) || base === false) ? parseIntText(text, Number(base)) : undefined;
  if (exact !== undefined) return exact;
  const real = tryFloat(value);
  return real !== undefined && Number.isFinite(real) ? truncate(real) : fallback;
}

function absolute(value: Value): Value {
  if (value instanceof TimeDelta) return unary(value.total < 0n ? "-" : "+", value);
  const size = numeric(value);
  if (size === undefined) throw typeError(`bad operand type for abs(): '${typeName(value)}'`);
  if (typeof size === "bigint") return size < 0n ? -size : size;
  return isFloat(value) ? float(Math.abs(size)) : Math.abs(size);
}

function roundBy(value: Value, precision: Value = 0, method: Value = "common"): Value {
  const name = hashKey(method);
  if (name === "common") return round(value, precision);
  if (name !== "ceil" && name !== "floor") throw argumentError("method must be common, ceil or floor");
  const scale = arithmetic("**", 10, precision);
  const scaled = arithmetic("*", value, scale);
  return arithmetic("/", typeof scaled === "bigint" ? scaled : truncate(Math[name](toReal(scaled))), scale);
}

/** Python's `round`. */
export function round(value: Value, precision: Value): Value {
  const size = numeric(value);
  if (size === undefined) throw typeError(`type ${typeName(value)} doesn't define __round__ method`);
  const places = precision === null ? 0 : toIndex(precision);
  if (typeof size === "bigint" || !isFloat(value)) return places >= 0 ? size : roundInteger(BigInt(size), -places);
  const rounded = Number.isFinite(size) ? roundFloat(size, places) : size;
  return precision === null ? truncate(rounded) : float(rounded);
}

function roundInteger(size: bigint, zeros: number): Value {
  if (zeros > String(size).length) return 0;
  const unit = 10n ** BigInt(zeros);
  return int(size < 0n ? -roundRatio(-size, unit) * unit : roundRatio(size, unit) * unit);
}

function roundFloat(size: number, places: number): number {
  if (places > 323) return size;
  const zeros = Math.min(-places, 400);
  const digits = places >= 0 ? fixed(Math.abs(size), places) : `${scaledDigits(Math.abs(size), -zeros)}e${zeros}`;
  const rounded = Number(digits);
  if (!Number.isFinite(rounded)) throw pythonError("OverflowError", "rounded value too large to represent");
  return isNegative(size) ? -rounded : rounded;
}

function formatFileSize(value: Value, binary: Value = false): string {
  const bytes = toFloat(value);
  const base = truthy(binary) ? 1024 : 1000;
  if (bytes === 1) return "1 Byte";
  if (bytes < base) return `${truncate(bytes)} Bytes`;
  let power = 1;
  while (power < 8 && !(bytes < BigInt(base) ** BigInt(power + 1))) power++;
  const size = (base * bytes) / Number(BigInt(base) ** BigInt(power + 1));
  const unit = base === 1024 ? `${"KMGTPEZY"[power - 1]}iB` : `${"kMGTPEZY"[power - 1]}B`;
  return `${floatDigits(size, "f", 1, false)} ${unit}`;
}
