/** What Python can ask of any value: its truth, length, items, equality, order and hash. */

import { weigh, weighArgument, weighText } from "../budget.js";
import { checkSize, typeError } from "../errors.js";
import { textOf } from "./markup.js";
import { numeric } from "./numbers.js";
import { COMPOUND_KEY, PyObject, Tuple, typeName, type Value } from "./object.js";
import { compareText, countCodePoints } from "./text.js";

/** Python's `bool`. */
export function truthy(value: Value): boolean {
  if (typeof value === "boolean") return value;
  if (typeof value !== "object") return value !== "" && value !== 0;
  if (value === null) return false;
  return Array.isArray(value) ? value.length > 0 : value.isTruthy();
}

/** Python's `len`. */
export function len(value: Value): number {
  if (Array.isArray(value)) return value.length;
  if (typeof value === "string") return countCodePoints(value);
  const length = value instanceof PyObject ? value.length() : undefined;
  if (length === undefined) throw typeError(`object of type '${typeName(value)}' has no len()`);
  return length;
}

/** What Python's `iter` would go through, or `undefined` where it raises a TypeError. */
export function tryIterate(value: Value): Iterable<Value> | undefined {
  if (Array.isArray(value) || typeof value === "string") return value;
  return value instanceof PyObject ? value.iterate() : undefined;
}

export function iterate(value: Value): Iterable<Value> {
  const items = tryIterate(value);
  if (items === undefined) throw typeError(`'${typeName(value)}' object is not iterable`);
  return items;
}

/** Python's `list`: always a new array. */
export function toList(value: Value): Value[] {
  weighArgument(value);
  if (Array.isArray(value)) return value.slice();
  if (typeof value === "string") checkSize(value.length, "items");
  const items: Value[] = [];
  for (const item of iterate(value)) items.push(item);
  return items;
}

/** Python's `==`. */
export function equals(left: Value, right: Value): boolean {
  if (left instanceof PyObject) return left.equals(right) || (right instanceof PyObject && right.equals(left));
  if (right instanceof PyObject) return right.equals(left);
  if (left === right) return true;
  if (typeof left === "string" || typeof right === "string" || left === null || right === null) return false;
  if (!Array.isArray(left) && !Array.isArray(right)) return compare(left, right) === 0;
  if (!Array.isArray(left) || !Array.isArray(right) || left instanceof Tuple !== right instanceof Tuple) return false;
  return left.length === right.length && left.every((item, index) => isOrEquals(item, right[index]));
}

/** How containers compare their items: an object is first of all equal to itself. */
export function isOrEquals(left: Value, right: Value): boolean {
  weigh(typeof left === "string" ? left.length + 1 : 16);
  return Object.is(left, right) || equals(left, right);
}

/** Python's ordering: negative, zero, positive, or NaN if neither comes first. `operator` is for the TypeError. */
export function compare(left: Value, right: Value, operator = "<"): number {
  if (typeof left === "string" && typeof right === "string") return compareText(left, right);
  const a = numeric(left);
  const b = numeric(right);
  if (a !== undefined && b !== undefined) return a < b ? -1 : a > b ? 1 : a <= b ? 0 : Number.NaN;
  if (Array.isArray(left) && Array.isArray(right) && left instanceof Tuple === right instanceof Tuple) {
    const index = left.findIndex((item, at) => at < right.length && !isOrEquals(item, right[at]));
    return index < 0 ? left.length - right.length : compare(left[index], right[index], operator);
  }
  const [leftText, rightText] = [textOf(left), textOf(right)];
  if (leftText !== undefined && rightText !== undefined) return compareText(leftText, rightText);
  const order = left instanceof PyObject ? left.compare(right) : undefined;
  if (order !== undefined) return order;
  const reflected = right instanceof PyObject ? right.compare(left) : undefined;
  if (reflected !== undefined) return -reflected;
  throw typeError(`'${operator}' not supported between instances of '${typeName(left)}' and '${typeName(right)}'`);
}

/** Python's `item in container`. */
export function contains(container: Value, item: Value): boolean {
  const text = textOf(container);
  if (text !== undefined) {
    const part = textOf(item);
    if (part === undefined) throw typeError(`'in <string>' requires string as left operand, not ${typeName(item)}`);
    weigh(text.length);
    return text.includes(part);
  }
  const answer = container instanceof PyObject ? container.contains(item) : undefined;
  if (answer !== undefined) return answer;
  const members = tryIterate(container);
  if (members === undefined) throw typeError(`argument of type '${typeName(container)}' is not iterable`);
  for (const member of members) if (isOrEquals(member, item)) return true;
  return false;
}

/** What stands for a value in a `Map` or `Set`, the same for equal values. Raises if it is unhashable. */
export function hashKey(value: Value): unknown {
  if (typeof value === "string" || value === null || typeof value === "bigint") return value;
  if (typeof value === "boolean") return value ? 1 : 0;
  if (typeof value === "number") return Number.isInteger(value) && !Number.isSafeInteger(value) ? BigInt(value) : value;
  if (value instanceof Tuple) return `${COMPOUND_KEY}(${value.map((item) => weighText(spell(hashKey(item)))).join()})`;
  const key = value instanceof PyObject ? value.hashKey() : undefined;
  if (key === undefined) throw typeError(`unhashable type: '${typeName(value)}'`);
  return key;
}

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function spell(key: unknown): string {
  if (typeof key === "string") return JSON.stringify(key);
  if (typeof key !== "object" || key === null) return String(key);
  if (!identities.has(key)) identities.set(key, ++lastIdentity);
  return `#${identities.get(key)}`;
}
