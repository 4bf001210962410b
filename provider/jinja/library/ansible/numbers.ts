import {
  arithmetic,
  type Builtin,
  compare,
  decimalLogarithm,
  equals,
  float,
  nearestLogarithm,
  percentFormat,
  str,
  toFloat,
  toOptionalText,
  toReal,
  truthy,
  type Value,
  valueError,
} from "../../../python/index.js";
import { round } from "../filters/number.js";
import { filterError, plugin } from "./plugin.js";

/** The units from bytes up, each 1024 times the one before. */
const UNITS = "BKMGTPEZY";
const UNIT_PREFIXES = ["", "kilo", "mega", "giga", "tera", "peta", "exa", "zeta", "yotta"];

export const ansibleNumberFilters: Builtin[] = [
  plugin("pow(x, y)", (base: Value, exponent: Value) => arithmetic("**", float(toReal(base)), float(toReal(exponent)))),
  plugin("log(x, base?)", (value: Value, base: Value = Math.E) =>
    equals(base, 10)
      ? float(decimalLogarithm(positive(value)))
      : arithmetic("/", float(nearestLogarithm(positive(value))), float(nearestLogarithm(positive(base)))),
  ),
  plugin("root(x, base?)", (value: Value, degree: Value = 2) => {
    if (!equals(degree, 2)) return arithmetic("**", float(toReal(value)), arithmetic("/", 1, float(toFloat(degree))));
    if (toReal(value) < 0) throw valueError("a negative number has no square root");
    return float(Math.sqrt(toReal(value)));
  }),
  plugin("human_readable(size, isbits?, unit?)", toHuman),
  plugin("human_to_bytes(size, default_unit?, isbits?)", fromHuman),
];

function positive(value: Value): number {
  if (toReal(value) <= 0) throw valueError("a logarithm needs numbers above zero");
  return toReal(value);
}

function toHuman(size: Value, isBits: Value = false, wanted?: Value): string {
  const unit = toOptionalText(wanted, "the unit")?.toUpperCase();
  const fits = (letter: string, power: number): boolean =>
    unit === undefined ? compare(size, 1024 ** power, ">=") >= 0 : letter === unit;
  const power = Math.max(0, [...UNITS].findLastIndex(fits));
  const noun = truthy(isBits) ? "bits" : "Bytes";
  return `${percentFormat("%.2f", arithmetic("/", size, 1024 ** power))} ${power ? UNITS[power] + noun[0] : noun}`;
}

function fromHuman(size: Value, defaultUnit?: Value, isBits: Value = false): Value {
  const match = /^(\d*\.?\d+)\s*([A-Za-z]+)?\s*$/.exec(str(size));
  if (!match) throw valueError("human_to_bytes needs a number and a unit, such as '2 GB'");
  const unit = match[2] ?? toOptionalText(defaultUnit, "the default unit") ?? "B";
  const power = [...UNITS].indexOf(unit.charAt(0).toUpperCase());
  const [letter, noun] = truthy(isBits) ? ["b", "bit"] : ["B", "byte"];
  const isSpeltRight =
    unit.toLowerCase() === UNIT_PREFIXES[power] + noun || (power > 0 && unit === UNITS[power] + letter);
  if (power < 0 || (unit.length > 1 && !isSpeltRight)) throw filterError(`the unit must look like K or K${letter}`);
  return round(float(toFloat(match[1]) * 1024 ** power), null);
}
