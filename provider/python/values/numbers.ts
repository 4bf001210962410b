import { pythonError, typeError } from "../errors.js";
import { PyObject, typeName, type Value } from "./object.js";

/** An int: a `number` while that is exact, and a `bigint` only beyond. */
export type Int = number | bigint;

/** A float such as `2.0`, which as a bare `number` would pass for an int. Make one with `float`. */
export class WholeFloat extends PyObject {
  constructor(readonly value: number) {
    super();
  }

  get typeName(): string {
    return "float";
  }

  override repr(): string {
    return floatRepr(this.value);
  }

  override isTruthy(): boolean {
    return this.value !== 0;
  }

  override equals(other: Value): boolean {
    return this.value === numeric(other);
  }

  override hashKey(): number {
    return this.value;
  }

  override toJs(): number {
    return this.value;
  }
}

/** The float of that value. */
export function float(value: number): number | WholeFloat {
  return Number.isSafeInteger(value) ? new WholeFloat(value) : value;
}

/** The int of that value, which must be whole. Every `bigint` result goes through here. */
export function int(value: number | bigint): Int {
  if (typeof value === "number") return Number.isSafeInteger(value) ? value + 0 : BigInt(value);
  return value >= Number.MIN_SAFE_INTEGER && value <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}

/** True of an int, but not of a bool. */
export function isInt(value: unknown): boolean {
  return Number.isSafeInteger(value) || typeof value === "bigint";
}

export function isFloat(value: unknown): boolean {
  return typeof value === "number" ? !Number.isSafeInteger(value) : value instanceof WholeFloat;
}

/** The magnitude of a bool, an int or a float, and `undefined` for anything else. */
export function numeric(value: Value): number | bigint | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value === "boolean") return value ? 1 : 0;
  return value instanceof WholeFloat ? value.value : undefined;
}

/** The nearest double, or Python's error for an int that has none. */
export function toDouble(value: number | bigint): number {
  if (typeof value === "number") return value;
  const double = Number(value);
  if (!Number.isFinite(double)) throw pythonError("OverflowError", "int too large to convert to float");
  return double;
}

/** An int or a bool as a count or position, and a TypeError for anything else. A huge int loses precision. */
export function toIndex(value: Value): number {
  if (isInt(value) || typeof value === "boolean") return Number(value);
  throw typeError(`'${typeName(value)}' object cannot be interpreted as an integer`);
}

/** Both languages print the shortest digits that read back; they differ in when and how they write an exponent. */
export function floatRepr(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size >= 1e16 || size < 1e-4) return value.toExponential().replace(/(?<=e[+-])(?=\d$)/, "0");
  return Number.isInteger(value) ? `${value}.0` : String(value);
}
