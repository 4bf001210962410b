// Copies variables, and opens what a YAML file has wrapped.

import { isPlainObject } from "../common/index.js";
import { holdsVaulted, Wrapped } from "../config/index.js";
import { Conversion } from "../jinja/index.js";
import { Dict, PyObject, PySet, Tuple, tuple, type Value } from "../python/index.js";

/** The engine copies JavaScript's containers but takes its own as they are. This copies those too. */
export class Copier extends Conversion {
  readonly #copies = new Map<object, Value>();

  /**
   * `reveal` gives what stands for a wrapped value. With `read`, a variable in `hostvars` that holds a secret one is left
   * alone until a template asks for it, and is then had from that function, each time.
   */
  constructor(
    private readonly reveal: (wrapped: Wrapped) => Value,
    private readonly read?: (original: unknown) => Value,
  ) {
    super();
  }

  override convert(value: unknown, owner?: object): Value {
    if (typeof value !== "object" || value === null) return super.convert(value, owner);
    if (value instanceof Wrapped) {
      const opened = this.reveal(value);
      return opened === value ? value : this.convert(opened);
    }
    if (value instanceof Tuple)
      return tuple(
        value.map((item) => this.convert(item)),
        value.fields,
      );
    const known = this.#copies.get(value);
    if (known) return known;
    if (value instanceof Dict) {
      const copy = this.#keep(value, new Dict());
      const entries = value instanceof GuardedVariables ? value.unreadEntries() : value.entries();
      for (const [key, item] of entries) copy.set(key, this.convert(item));
      return copy;
    }
    if (value instanceof PySet) return this.#keep(value, new PySet(value.iterate()));
    if (!this.read || !hasVaultedVariable(value)) return super.convert(value, owner);
    const copy = this.#keep(value, new GuardedVariables(this.read));
    for (const [name, item] of Object.entries(value)) {
      if (item !== undefined) copy.set(name, holdsVaulted(item) ? new Unread(item) : this.convert(item));
    }
    return copy;
  }

  #keep<Copy extends Value>(original: object, copy: Copy): Copy {
    this.#copies.set(original, copy);
    return copy;
  }
}

/** Whether it is `hostvars`, and some host in it has a variable from a vault. */
export function leadsToVault(value: unknown): boolean {
  return isPlainObject(value) && (hasVaultedVariable(value) || storedIn(value).some(hasVaultedVariable));
}

const verdicts = new WeakMap<object, boolean>();

function hasVaultedVariable(record: unknown): boolean {
  if (!isPlainObject(record)) return false;
  if (!verdicts.has(record)) verdicts.set(record, storedIn(record).some(holdsVaulted));
  return verdicts.get(record) === true;
}

/** A getter is not called. */
function storedIn(record: object): unknown[] {
  return Object.values(Object.getOwnPropertyDescriptors(record)).map(({ value }) => value);
}

/** One host's variables in `hostvars`. A file that takes only an address from them must not become secret. */
class GuardedVariables extends Dict {
  constructor(private readonly read: (original: unknown) => Value) {
    super();
  }

  override get(key: Value): Value | undefined {
    const value = super.get(key);
    return value instanceof Unread ? this.read(value.original) : value;
  }

  override values(): Value[] {
    return super.values().map((value) => (value instanceof Unread ? this.read(value.original) : value));
  }

  /** The engine's own way reads each value. */
  override iterate(): Iterable<Value> {
    return this.keys();
  }

  /** With the originals of the variables that hold a secret. */
  unreadEntries(): [Value, unknown][] {
    const keys = this.keys();
    return super.values().map((value, index) => [keys[index], value instanceof Unread ? value.original : value]);
  }
}

class Unread extends PyObject {
  constructor(readonly original: unknown) {
    super();
  }

  get typeName(): string {
    return "encrypted value";
  }
}
