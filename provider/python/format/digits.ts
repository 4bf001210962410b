/** The digits of a number, rounded as Python rounds them. */

import { checkSize } from "../errors.js";
import { floatRepr } from "../values/numbers.js";

/**
 * The digits of a float without its sign, for the types `e`, `f` and `g` of printf, or for `""`, which is `g` as
 * `str.format` has it. JavaScript's own methods round an exact half up, where Python goes to the even neighbour.
 */
export function floatDigits(value: number, type: string, precision: number | undefined, keepsPoint: boolean): string {
  const size = Math.abs(value);
  if (!Number.isFinite(size)) return floatRepr(size);
  checkSize(precision ?? 0, "characters");
  let digits: string;
  if (type === "f") digits = fixed(size, precision ?? 6);
  else if (type === "e") digits = scientific(size, precision ?? 6);
  else if (type === "" && precision === undefined) digits = floatRepr(size);
  else digits = general(size, (precision ?? 6) || 1, type === "", keepsPoint);
  return keepsPoint && !digits.includes(".") ? digits.replace(/e|$/, ".$&") : digits;
}

/** A finite, non-negative float with so many decimal places. */
export function fixed(size: number, places: number): string {
  const isHalfway = (size * 2 ** (places + 1)) % 2 === 1;
  if (size < 1e21 && places <= 100 && !isHalfway) return size.toFixed(places);
  const digits = scaledDigits(size, places).padStart(places + 1, "0");
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** No double has more decimal places than this. */
const MOST_PLACES = 1100;

/** The digits of `size * 10 ** places`, rounded to a whole number. */
export function scaledDigits(size: number, places: number): string {
  if (places > MOST_PLACES) return scaledDigits(size, MOST_PLACES) + "0".repeat(places - MOST_PLACES);
  const [numerator, denominator] = toRatio(size);
  const scale = 10n ** BigInt(Math.abs(places));
  return String(places < 0 ? roundRatio(numerator, denominator * scale) : roundRatio(numerator * scale, denominator));
}

/** A finite float as an exact fraction in its lowest terms. */
export function toRatio(value: number): [numerator: bigint, denominator: bigint] {
  let numerator = value;
  let doublings = 0n;
  for (; !Number.isInteger(numerator); doublings++) numerator *= 2;
  return [BigInt(numerator), 1n << doublings];
}

/** The whole number nearest to a non-negative fraction, and the even one of two that are as near. */
export function roundRatio(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const excess = (numerator % denominator) * 2n - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

function scientific(size: number, places: number): string {
  let exponent = Number(size.toExponential(40).split("e")[1]);
  const digits = scaledDigits(size, places - exponent).padStart(places + 1, "0");
  if (digits.length > places + 1) exponent++;
  const mantissa = places === 0 ? digits[0] : `${digits[0]}.${digits.slice(1, places + 1)}`;
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function general(size: number, significant: number, needsFraction: boolean, keepsZeros: boolean): string {
  const inScientific = scientific(size, significant - 1);
  const exponent = Number(inScientific.split("e")[1]);
  const isFixed = exponent >= -4 && exponent < significant - Number(needsFraction);
  const digits = isFixed ? fixed(size, significant - 1 - exponent) : inScientific;
  const trimmed = keepsZeros || !digits.includes(".") ? digits : digits.replace(isFixed ? /\.?0+$/ : /\.?0+(?=e)/, "");
  return needsFraction && isFixed && !trimmed.includes(".") ? `${trimmed}.0` : trimmed;
}

export function isNegative(value: number | bigint): boolean {
  return value < 0 || Object.is(value, -0);
}

const RADIXES: Record<string, number | undefined> = { b: 2, o: 8, x: 16, X: 16 };

/** The digits of an int without its sign, for the types `b`, `o`, `x` and `X`, and else in decimal. */
export function intDigits(value: number | bigint, type: string): string {
  const digits = (value < 0 ? -value : value).toString(RADIXES[type] ?? 10);
  return type === "X" ? digits.toUpperCase() : digits;
}
