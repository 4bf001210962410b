/** The type `Value`, tuples, and `PyObject`, the base of every value that JavaScript has no type for. */

import { unsupported } from "../errors.js";

/** Anything that a template can hold. JavaScript's `undefined` is never one: it means "absent" or "omitted". */
export type Value = null | boolean | number | bigint | string | Value[] | PyObject;

export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**";

/**
 * The base of every value that is not a JavaScript primitive or array. A template sees only what these methods
 * give it. One that returns `undefined` says that the type lacks the ability, and the caller raises Python's error.
 */
export abstract class PyObject {
  /** Python's `type(value).__name__`. */
  abstract get typeName(): string;

  repr(): string {
    throw unsupported(`printing a '${this.typeName}' object, which Python shows by its memory address,`);
  }

  /** Python's `str`. */
  toString(): string {
    return this.repr();
  }

  /** Whether it has a form that is safe in HTML: Python's `__html__`. */
  get isHtml(): boolean {
    return false;
  }

  /** That form, if `isHtml`: a str or Markup. */
  toHtml(): Value {
    return this.toString();
  }

  isTruthy(): boolean {
    return this.length() !== 0;
  }

  length(): number | undefined {
    return undefined;
  }

  iterate(): Iterable<Value> | undefined {
    return undefined;
  }

  /** Left `undefined`, `in` searches what `iterate` gives. */
  contains(_item: Value): boolean | undefined {
    return undefined;
  }

  getAttribute(_name: string): Value | undefined {
    return undefined;
  }

  getItem(_key: Value): Value | undefined {
    return undefined;
  }

  /** `value[start:stop:step]`, where `null` is a bound left out. */
  slice(_start: Value, _stop: Value, _step: Value): Value | undefined {
    return undefined;
  }

  equals(other: Value): boolean {
    return this === other;
  }

  /** Negative, zero or positive; NaN for two values of which neither comes first. */
  compare(_other: Value): number | undefined {
    return undefined;
  }

  /** What stands for this value in a `Map`: the same for equal values. `undefined` makes it unhashable. */
  hashKey(): unknown {
    return this;
  }

  /** `this OP other`, or `other OP this` if `reflected`. */
  operate(_operator: BinaryOperator, _other: Value, _reflected: boolean): Value | undefined {
    return undefined;
  }

  /** What a user's function receives for this value. */
  toJs(): unknown {
    return this;
  }
}

/** Begins the hash key of a compound value. No well-formed text starts with a lone low surrogate. */
export const COMPOUND_KEY = "\udfff\uffff";

const IS_TUPLE = Symbol("tuple");

/**
 * Python's tuple: an array with a mark that `instanceof` looks for, since V8 is slow to make arrays of a real subclass.
 * Array methods such as `map` give plain lists. Make one with `tuple`.
 */
export abstract class Tuple extends Array<Value> {
  declare [IS_TUPLE]: true;
  /** The attribute names of a named tuple. */
  declare fields?: readonly string[];

  static override [Symbol.hasInstance](value: unknown): boolean {
    return Array.isArray(value) && (value as Tuple)[IS_TUPLE] === true;
  }
}

export function tuple(items: Iterable<Value>, fields?: readonly string[]): Tuple {
  const result = asTuple(Array.isArray(items) ? items.slice() : [...items]);
  if (fields) result.fields = fields;
  return result;
}

/** Turns an array that nothing else holds into a tuple, without a copy. */
export function asTuple(items: Value[]): Tuple {
  (items as Tuple)[IS_TUPLE] = true;
  return items as Tuple;
}

export function isList(value: unknown): value is Value[] {
  return Array.isArray(value) && !(value instanceof Tuple);
}

/** Python's `type(value).__name__`. */
export function typeName(value: Value): string {
  if (value instanceof PyObject) return value.typeName;
  if (value === null) return "NoneType";
  if (Array.isArray(value)) return value instanceof Tuple ? "tuple" : "list";
  if (typeof value === "string") return "str";
  if (typeof value === "boolean") return "bool";
  return typeof value === "bigint" || Number.isSafeInteger(value) ? "int" : "float";
}
