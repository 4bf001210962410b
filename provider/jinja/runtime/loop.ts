import {
  BoundMethod,
  builtin,
  Callable,
  checkSize,
  countPass,
  equals,
  iterate,
  type Keywords,
  PyObject,
  type Runtime,
  tuple,
  typeError,
  unsupported,
  type Value,
} from "../../python/index.js";
import { Pending } from "./pending.js";

type Recurse = (items: Value, depth: number) => Value;
/** The `if` of a loop: gives the item back, or `undefined` to skip it. */
type Sieve<Result = Value | undefined> = (item: Value) => Result;

/** Drives a `for`, and is its `loop` variable. It reads ahead only as far as the template's questions need. */
export class Loop extends Callable {
  current: Value = null;
  protected index0 = -1;
  /** A list itself, so that changes to it are seen; or what has been read from `rest`. */
  protected readonly items: Value[];
  private rest: Iterator<Value> | undefined = undefined;
  /** Once the loop has looked at what comes next, a change to the list no longer alters that. */
  private upcoming: Value | undefined = undefined;
  private hasEnded = false;
  private previous: Value = null;
  private total: number | undefined = undefined;
  private lastChange: Value | undefined = undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly source: Value,
    private readonly sieve?: Sieve,
    private readonly depth0 = 0,
    private readonly recurse?: Recurse,
  ) {
    super();
    const items = iterate(source);
    this.items = Array.isArray(items) && !sieve ? items : [];
    if (items !== this.items) this.rest = items[Symbol.iterator]();
  }

  override get typeName(): string {
    return "LoopContext";
  }

  /** `output` is what the code around the loop has written so far. */
  advance(output = ""): boolean {
    if (!this.hasNext()) return false;
    countPass(output);
    this.previous = this.current;
    this.current = this.upcoming as Value;
    this.upcoming = undefined;
    this.index0++;
    // A loop that keeps adding to its own list would never end.
    if (this.index0 % 65_536 === 65_535) checkSize(this.index0, "items");
    return true;
  }

  call(_runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    if (!this.recurse) throw typeError("only a loop marked 'recursive' can be called");
    const [items, ...others] = [...args, ...(keywords?.values() ?? [])];
    const isWellFormed = items !== undefined && others.length === 0 && (!keywords || keywords.has("iterable"));
    if (!isWellFormed) throw typeError("loop() takes one argument, the items to go through");
    return this.recurse(items, this.depth0 + 1);
  }

  override getAttribute(name: string): Value | undefined {
    switch (name) {
      case "index":
        return this.index0 + 1;
      case "index0":
        return this.index0;
      case "first":
        return this.index0 === 0;
      case "last":
        return !this.hasNext();
      case "length":
        return this.length();
      case "revindex":
        return this.length() - this.index0;
      case "revindex0":
        return this.length() - this.index0 - 1;
      case "depth":
        return this.depth0 + 1;
      case "depth0":
        return this.depth0;
      case "previtem":
        return this.index0 > 0 ? this.previous : this.runtime.undefined({ hint: "there is no previous item" });
      case "nextitem":
        return this.hasNext() ? this.upcoming : this.runtime.undefined({ hint: "there is no next item" });
      case "cycle":
        return new BoundMethod(this, Loop.cycle);
      case "changed":
        return new BoundMethod(this, Loop.changed);
      default:
        return undefined;
    }
  }

  override length(): number {
    this.total ??= this.source instanceof PyObject && !this.sieve ? this.source.length() : undefined;
    while (this.total === undefined && this.rest) this.readOne();
    this.total ??= this.items.length;
    return this.total;
  }

  override repr(): string {
    return `<LoopContext ${this.index0 + 1}/${this.length()}>`;
  }

  override iterate(): Iterable<Value> {
    return {
      [Symbol.iterator]: () => {
        throw unsupported("going through 'loop' itself");
      },
    };
  }

  private hasNext(): boolean {
    if (this.upcoming !== undefined || this.hasEnded) return !this.hasEnded;
    if (this.rest && this.index0 + 1 === this.items.length) this.readOne();
    this.hasEnded = this.index0 + 1 >= this.items.length;
    if (!this.hasEnded) this.upcoming = this.items[this.index0 + 1];
    return !this.hasEnded;
  }

  /** An item is tested only when the loop needs it, so the test sees what earlier passes have changed. */
  private readOne(): void {
    while (this.rest) {
      const next = this.rest.next();
      const item = next.done ? undefined : this.sieve ? this.sieve(next.value) : next.value;
      if (next.done) this.rest = undefined;
      if (this.sieve) countPass("");
      if (item === undefined) continue;
      this.items.push(item);
      return;
    }
  }

  private static readonly cycle = builtin("cycle(self, /, *args)", (loop: Loop, values: Value[]) => {
    if (values.length === 0) throw typeError("no items for cycling given");
    return values[loop.index0 % values.length];
  });

  private static readonly changed = builtin("changed(self, /, *args)", (loop: Loop, values: Value[]) => {
    const now = tuple(values);
    if (loop.lastChange !== undefined && equals(loop.lastChange, now)) return false;
    loop.lastChange = now;
    return true;
  });
}

const LOOK_AHEAD = new Map([
  ["last", 1],
  ["nextitem", 1],
  ["length", Number.POSITIVE_INFINITY],
  ["revindex", Number.POSITIVE_INFINITY],
  ["revindex0", Number.POSITIVE_INFINITY],
]);

/** A loop whose `if` may have to wait. */
export class AsyncLoop extends Loop {
  private isComplete = false;
  private readonly untested: Iterator<Value>;

  constructor(
    runtime: Runtime,
    source: Value,
    private readonly test: Sieve<Promise<Value | undefined>>,
    depth0?: number,
    recurse?: Recurse,
  ) {
    super(runtime, [], undefined, depth0, recurse);
    this.untested = iterate(source)[Symbol.iterator]();
  }

  async readAhead(count: number): Promise<void> {
    while (!this.isComplete && this.items.length <= this.index0 + count) {
      const next = this.untested.next();
      const item = next.done ? undefined : await this.test(next.value);
      this.isComplete = next.done === true;
      if (item !== undefined) this.items.push(item);
    }
  }

  override getAttribute(name: string): Value | undefined {
    const count = LOOK_AHEAD.get(name);
    if (count === undefined) return super.getAttribute(name);
    return new Pending(async () => {
      await this.readAhead(count);
      return super.getAttribute(name) ?? null;
    });
  }

  override length(): number {
    if (!this.isComplete) throw unsupported("the length of a filtered loop in renderAsync, other than as loop.length,");
    return super.length();
  }

  override isTruthy(): boolean {
    return true;
  }
}
