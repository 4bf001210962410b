import { toInt, toReal, truncate } from "../builtins/convert.js";
import { intDigits, isNegative, toRatio } from "../format/digits.js";
import { type Builtin, builtin } from "../values/callable.js";
import { floatRepr, int } from "../values/numbers.js";
import { tuple, type Value } from "../values/object.js";
import { refusedMembers } from "./table.js";

export const intMethods: Builtin[] = [
  builtin("bit_length(self)", (self: Value) => bitsOf(self).replace(/^0/, "").length),
  builtin("bit_count(self)", (self: Value) => bitsOf(self).replaceAll("0", "").length),
  builtin("conjugate(self)", toInt),
  builtin("as_integer_ratio(self)", (self: Value) => tuple([toInt(self), 1])),
  ...refusedMembers("int", "to_bytes from_bytes"),
];

export const floatMethods: Builtin[] = [
  builtin("is_integer(self)", (self: Value) => Number.isInteger(toReal(self))),
  builtin("conjugate(self)", (self: Value) => self),
  builtin("as_integer_ratio(self)", (self: Value) => {
    // Infinity and NaN have no ratio, and raise what they raise as ints.
    truncate(toReal(self));
    return tuple(toRatio(toReal(self)).map(int));
  }),
  builtin("hex(self)", (self: Value) => hexadecimal(toReal(self))),
  ...refusedMembers("float", "fromhex"),
];

function bitsOf(value: Value): string {
  return intDigits(toInt(value), "b");
}

function hexadecimal(value: number): string {
  if (!Number.isFinite(value)) return floatRepr(value);
  const sign = isNegative(value) ? "-" : "";
  if (value === 0) return `${sign}0x0.0p+0`;
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(Math.abs(value));
  const biased = bytes.readUInt16BE() >> 4;
  const exponent = Math.max(biased, 1) - 1023;
  return `${sign}0x${biased ? 1 : 0}.${bytes.toString("hex").slice(3)}p${exponent < 0 ? "" : "+"}${exponent}`;
}
