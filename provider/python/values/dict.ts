import { pythonError, unsupported } from "../errors.js";
import { asTuple, type BinaryOperator, PyObject, Tuple, typeName, type Value } from "./object.js";
import { contains, hashKey, isOrEquals } from "./protocols.js";
import { repr, reprOnce } from "./text.js";

/** Python's dict: it keeps the order of insertion and takes any hashable key. Its methods are those of a `Map`. */
export class Dict extends PyObject {
  private byHash: Map<unknown, Value> | undefined = undefined;
  /** The keys that are not their own hash key: bools, whole floats, tuples, dates and Markup. */
  private originals: Map<unknown, Value> | undefined = undefined;

  constructor(entries?: Iterable<readonly [Value, Value]>) {
    super();
    if (entries) for (const [key, value] of entries) this.set(key, value);
  }

  get typeName(): string {
    return "dict";
  }

  /** Whether it is of a subclass that has attributes of its own, or items that `get` does not give. */
  get isExtended(): boolean {
    return false;
  }

  get size(): number {
    return this.table().size;
  }

  get(key: Value): Value | undefined {
    return this.table().get(typeof key === "string" ? key : hashKey(key));
  }

  has(key: Value): boolean {
    return this.table().has(hashKey(key));
  }

  set(key: Value, value: Value): this {
    const table = this.table();
    const hash = typeof key === "string" ? key : hashKey(key);
    if (hash !== key && !table.has(hash)) {
      this.originals ??= new Map();
      this.originals.set(hash, key);
    }
    table.set(hash, value);
    return this;
  }

  delete(key: Value): boolean {
    const hash = hashKey(key);
    this.originals?.delete(hash);
    return this.table().delete(hash);
  }

  clear(): void {
    this.table().clear();
    this.originals = undefined;
  }

  /** A new array, as are `values` and `entries`. */
  keys(): Value[] {
    const { originals } = this;
    const hashes = [...this.table().keys()];
    return (originals ? hashes.map((hash) => originals.get(hash) ?? hash) : hashes) as Value[];
  }

  values(): Value[] {
    return [...this.table().values()];
  }

  entries(): [Value, Value][] {
    const values = this.values();
    return this.keys().map((key, index) => [key, values[index]]);
  }

  [Symbol.iterator](): Iterator<[Value, Value]> {
    return this.entries()[Symbol.iterator]();
  }

  override repr(): string {
    const pair = ([key, value]: [Value, Value]): string => `${repr(key)}: ${repr(value)}`;
    return reprOnce(this, "{...}", () => `{${this.entries().map(pair).join(", ")}}`);
  }

  override length(): number {
    return this.size;
  }

  override iterate(): Iterable<Value> {
    return new DictIterator(this, "keys");
  }

  override contains(key: Value): boolean {
    return this.has(key);
  }

  override getItem(key: Value): Value | undefined {
    return isHashable(key) ? this.get(key) : undefined;
  }

  override equals(other: Value): boolean {
    if (!(other instanceof Dict) || other.size !== this.size) return false;
    return this.entries().every(([key, value]) => other.has(key) && isOrEquals(value, other.get(key) ?? null));
  }

  override hashKey(): undefined {
    return undefined;
  }

  /** The first content, by text key, of a dict that puts off making it until it is needed. */
  protected load(): Map<unknown, Value> {
    return new Map();
  }

  private table(): Map<unknown, Value> {
    this.byHash ??= this.load();
    return this.byHash;
  }
}

/** What `keys()`, `values()` and `items()` give in a template: a live view. */
export class DictView extends PyObject {
  constructor(
    readonly dict: Dict,
    readonly kind: "keys" | "values" | "items",
  ) {
    super();
  }

  get typeName(): string {
    return `dict_${this.kind}`;
  }

  /** What the view holds now. */
  snapshot(): Value[] {
    if (this.kind !== "items") return this.dict[this.kind]();
    const values = this.dict.values();
    return this.dict.keys().map((key, index) => asTuple([key, values[index]]));
  }

  override repr(): string {
    return `${this.typeName}(${repr(this.snapshot())})`;
  }

  override length(): number {
    return this.dict.size;
  }

  override iterate(): Iterable<Value> {
    return new DictIterator(this.dict, this.kind);
  }

  override contains(item: Value): boolean | undefined {
    return this.kind === "keys" ? this.dict.has(item) : undefined;
  }

  override equals(other: Value): boolean {
    return this === other || this.compare(other) === 0;
  }

  /** Views of keys and of items are sets, ordered by inclusion. */
  override compare(other: Value): number | undefined {
    if (!(other instanceof DictView) || this.kind === "values" || other.kind === "values") return undefined;
    const order = this.length() - other.length();
    const [smaller, larger] = order <= 0 ? [this, other] : [other, this];
    return smaller.snapshot().every((item) => contains(larger, item)) ? order : Number.NaN;
  }

  override hashKey(): unknown {
    return this.kind === "values" ? this : undefined;
  }

  override operate(operator: BinaryOperator, other: Value): undefined {
    if (operator !== "-" || this.kind === "values") return undefined;
    throw unsupported(`the difference of '${this.typeName}' and '${typeName(other)}', a set in no fixed order,`);
  }
}

class DictIterator implements IterableIterator<Value> {
  private readonly keys: Value[];
  private index = 0;

  constructor(
    private readonly dict: Dict,
    private readonly kind: DictView["kind"],
  ) {
    this.keys = dict.keys();
  }

  next(): IteratorResult<Value> {
    const { dict, keys, kind } = this;
    if (dict.size !== keys.length) throw pythonError("RuntimeError", "dictionary changed size during iteration");
    if (this.index === keys.length) return { done: true, value: undefined };
    const key = keys[this.index++];
    const value = kind === "keys" ? (dict.has(key) ? key : undefined) : dict.get(key);
    if (value === undefined) throw pythonError("RuntimeError", "dictionary keys changed during iteration");
    return { done: false, value: kind === "items" ? asTuple([key, value]) : value };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

function isHashable(key: Value): boolean {
  if (typeof key !== "object") return true;
  if (key instanceof Tuple) return key.every(isHashable);
  return key instanceof PyObject ? key.hashKey() !== undefined : !Array.isArray(key);
}
