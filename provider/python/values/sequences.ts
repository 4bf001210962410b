/** Ranges and iterators, and how an index or a slice picks from a sequence. */

import { weigh } from "../budget.js";
import { checkSize, typeError, unsupported, valueError } from "../errors.js";
import { isInt } from "./numbers.js";
import { COMPOUND_KEY, PyObject, type Value } from "./object.js";

/** Python's range. */
export class Range extends PyObject {
  private readonly count: number;

  constructor(
    readonly start: number,
    readonly stop: number,
    readonly step: number,
  ) {
    super();
    this.count = Math.max(0, Math.ceil((stop - start) / step));
  }

  get typeName(): string {
    return "range";
  }

  override repr(): string {
    return `range(${this.start}, ${this.stop}${this.step === 1 ? "" : `, ${this.step}`})`;
  }

  override length(): number {
    return this.count;
  }

  override iterate(): Value[] {
    checkSize(this.count, "items");
    const items: Value[] = [];
    for (let index = 0; index < this.count; index++) items.push(this.start + index * this.step);
    return items;
  }

  override contains(item: Value): boolean | undefined {
    if (typeof item !== "number") return undefined;
    const index = (item - this.start) / this.step;
    return Number.isInteger(item) && Number.isInteger(index) && index >= 0 && index < this.count;
  }

  override getAttribute(name: string): Value | undefined {
    return name === "start" || name === "stop" || name === "step" ? this[name] : undefined;
  }

  override getItem(key: Value): Value | undefined {
    const index = position(key, this.count);
    return index === undefined ? undefined : this.start + index * this.step;
  }

  override slice(start: Value, stop: Value, step: Value): Range {
    const [from, to, by] = sliceBounds(this.count, start, stop, step);
    return new Range(this.start + from * this.step, this.start + to * this.step, this.step * by);
  }

  override equals(other: Value): boolean {
    return other instanceof Range && this.hashKey() === other.hashKey();
  }

  override hashKey(): string {
    return `${COMPOUND_KEY}range ${[this.count, this.start, this.step].slice(0, this.count + 1)}`;
  }
}

/** A generator or other iterator: lazy, always true, without a length, and used up by going through it. */
export class PyIterator extends PyObject {
  private readonly iterator: Iterator<Value>;

  constructor(
    items: Iterable<Value>,
    private readonly kind = "generator",
  ) {
    super();
    this.iterator = items[Symbol.iterator]();
  }

  get typeName(): string {
    return this.kind;
  }

  override repr(): string {
    throw unsupported(`printing a '${this.typeName}' object without '| list' or '| join'`);
  }

  override iterate(): Iterable<Value> {
    return this;
  }

  /** There is no `return` method, so leaving a loop early does not close the generator, as in Python. */
  next(): IteratorResult<Value> {
    weigh(16);
    return this.iterator.next();
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** Where `key`, which may count from the end, falls in a sequence; `undefined` if outside or not an int. */
export function position(key: Value, length: number): number | undefined {
  if (!isInt(key) && typeof key !== "boolean") return undefined;
  const index = Number(key) < 0 ? Number(key) + length : Number(key);
  return index >= 0 && index < length ? index : undefined;
}

/** Python's `slice(start, stop, step).indices(length)`. */
export function sliceBounds(length: number, start: Value, stop: Value, step: Value): [number, number, number] {
  weigh(length);
  const by = sliceIndex(step) ?? 1;
  if (by === 0) throw valueError("slice step cannot be zero");
  const [lowest, highest] = by > 0 ? [0, length] : [-1, length - 1];
  const clamp = (index: number | undefined, omitted: number): number =>
    index === undefined ? omitted : Math.min(highest, Math.max(lowest, index < 0 ? index + length : index));
  return [clamp(sliceIndex(start), by > 0 ? lowest : highest), clamp(sliceIndex(stop), by > 0 ? highest : lowest), by];
}

function sliceIndex(bound: Value): number | undefined {
  if (bound === null) return undefined;
  if (isInt(bound) || typeof bound === "boolean") return Number(bound);
  throw typeError("slice indices must be integers or None");
}
