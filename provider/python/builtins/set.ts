import { numeric } from "../values/numbers.js";
import { PyObject, type Value } from "../values/object.js";
import { hashKey } from "../values/protocols.js";
import { repr } from "../values/text.js";

const PROBES = 9;
const HASH_MODULUS = 2n ** 61n - 1n;

/**
 * Python's set. CPython goes through a set of whole numbers in the order of its hash table, the same in every run,
 * and that order ends up in files: `[80, 443] | union([8080])` is `[80, 8080, 443]`. So the table is modelled here.
 * With text in a set CPython's order changes from run to run, and ours is that of insertion.
 */
export class PySet extends PyObject {
  private readonly members = new Map<unknown, Value>();
  /** Absent once a member is not a whole number. A removed member keeps its slot until the table is rebuilt. */
  private table: (Value | undefined)[] | undefined = new Array(8).fill(undefined);
  private filled = 0;

  constructor(items: Iterable<Value> = []) {
    super();
    for (const item of items) this.add(item);
  }

  get typeName(): string {
    return "set";
  }

  override repr(): string {
    return this.members.size === 0 ? "set()" : `{${this.iterate().map(repr).join(", ")}}`;
  }

  override length(): number {
    return this.members.size;
  }

  override iterate(): Value[] {
    if (!this.table) return [...this.members.values()];
    return this.table.filter((slot): slot is Value => slot !== undefined && slot !== null);
  }

  override contains(item: Value): boolean {
    return this.members.has(hashKey(item));
  }

  override equals(other: Value): boolean {
    return other instanceof PySet && other.length() === this.length() && this.isSubsetOf(other);
  }

  override hashKey(): undefined {
    return undefined;
  }

  override toJs(): Value[] {
    return this.iterate();
  }

  isSubsetOf(other: PySet): boolean {
    return this.iterate().every((item) => other.contains(item));
  }

  union(other: PySet): PySet {
    return new PySet().merge(this).merge(other);
  }

  intersection(other: PySet): PySet {
    // Where the order is ours to choose, it is that of the first set.
    const isFirstWalked = other.length() > this.length() || !this.table || !other.table;
    const [walked, searched] = isFirstWalked ? [this, other] : [other, this];
    return new PySet(walked.iterate().filter((item) => searched.contains(item)));
  }

  difference(other: PySet): PySet {
    if (this.length() >> 2 <= other.length()) return new PySet(this.iterate().filter((item) => !other.contains(item)));
    const result = new PySet().merge(this);
    for (const item of other.iterate()) result.remove(item);
    return result;
  }

  symmetricDifference(other: PySet): PySet {
    const [copied, walked] = this.table && other.table ? [other, this] : [this, other];
    const result = new PySet().merge(copied);
    for (const item of walked.iterate()) if (!result.remove(item)) result.add(item);
    return result;
  }

  private add(item: Value): void {
    const key = hashKey(item);
    if (this.members.has(key)) return;
    this.members.set(key, item);
    if (hashOf(item) === undefined) this.table = undefined;
    if (!this.table) return;
    const slot = findSlot(this.table, item);
    if (this.table[slot] === undefined) this.filled++;
    this.table[slot] = item;
    const { size } = this.members;
    if (this.filled * 5 >= (this.table.length - 1) * 3) this.rebuild(size > 50_000 ? size * 2 : size * 4);
  }

  private remove(item: Value): boolean {
    const member = this.members.get(hashKey(item));
    if (member === undefined) return false;
    if (this.table) this.table[findSlot(this.table, member)] = null;
    return this.members.delete(hashKey(item));
  }

  private merge(other: PySet): this {
    const incoming = other.length();
    if (this.table && (this.filled + incoming) * 5 >= (this.table.length - 1) * 3) {
      this.rebuild((this.length() + incoming) * 2);
    }
    if (this.filled === 0 && other.table && this.table?.length === other.table.length) {
      this.table = other.table.slice();
      this.filled = other.filled;
      for (const [key, item] of other.members) this.members.set(key, item);
    } else for (const item of other.iterate()) this.add(item);
    return this;
  }

  private rebuild(room: number): void {
    let size = 8;
    while (size <= room) size *= 2;
    const table = new Array(size).fill(undefined);
    for (const item of this.iterate()) table[findSlot(table, item)] = item;
    this.table = table;
    this.filled = this.members.size;
  }
}

/** The slot that holds the item, or else the one that it would take: the last vacated one on its way, or a free one. */
function findSlot(table: (Value | undefined)[], item: Value): number {
  const mask = table.length - 1;
  let perturbation = hashOf(item) ?? 0n;
  let start = Number(perturbation & BigInt(mask));
  let vacated: number | undefined;
  for (;;) {
    for (let slot = start; slot <= (start + PROBES <= mask ? start + PROBES : start); slot++) {
      if (table[slot] === item) return slot;
      if (table[slot] === undefined) return vacated ?? slot;
      if (table[slot] === null) vacated = slot;
    }
    perturbation >>= 5n;
    start = Number((BigInt(start * 5 + 1) + perturbation) & BigInt(mask));
  }
}

function hashOf(item: Value): bigint | undefined {
  const size = numeric(item);
  if (size === undefined || (typeof size === "number" && !Number.isInteger(size))) return undefined;
  const hash = BigInt(size) % HASH_MODULUS;
  return BigInt.asUintN(64, hash === -1n ? -2n : hash);
}
