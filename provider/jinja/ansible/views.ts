// Ansible hands templates copies of lists and maps, whose items are worked out when they are first read. So a map may
// refer to itself, and what nobody reads cannot fail.

import { asTuple, Dict, PyObject, Tuple, type Value } from "../../python/index.js";
import { ObjectDict } from "../javascript/objects.js";
import { Marker } from "./markers.js";

/** Stands in a view for an item that nobody has read yet. */
export class Deferred extends PyObject {
  constructor(readonly work: () => Value) {
    super();
  }

  get typeName(): string {
    return "deferred";
  }
}

/** Stands for a value that only Ansible has. Unlike other markers, it may pass through a filter that ignores it. */
export class Lacking extends Marker {}

/** Makes an item of a view from the item of its source. */
type Derive = (item: Value, container: Dict | Value[], key: Value) => Value;

const IS_VIEW = Symbol("view");

let isStrict = false;

/** Inside most filters and functions, to read a marker from a list or a map is to fail. */
export function withStrictItems<Result>(strict: boolean, work: () => Result): Result {
  const before = isStrict;
  isStrict = strict;
  try {
    return work();
  } finally {
    isStrict = before;
  }
}

export class DictOfDeferred extends Dict {
  override get(key: Value): Value | undefined {
    const item = super.get(key);
    if (!(item instanceof Deferred || item instanceof Marker)) return item;
    const value = resolve(item);
    if (value !== item) this.set(key, value);
    return checked(value);
  }

  override values(): Value[] {
    return this.keys().map((key) => this.get(key) ?? null);
  }

  /** Without working anything out. */
  unread(key: Value): Value | undefined {
    return super.get(key);
  }
}

/** A view of a list or a map. `derive` may give a `Deferred`. Any other value is its own view. */
export function viewOf(source: Value, derive: Derive): Value {
  if (Array.isArray(source)) return viewOfList(source, derive);
  if (!isCopiable(source)) return source;
  const view = new DictOfDeferred();
  for (const key of source.keys()) {
    const item = (source instanceof DictOfDeferred ? source.unread(key) : source.get(key)) ?? null;
    const isLate = item instanceof Deferred || Array.isArray(item) || item instanceof Dict;
    view.set(
      key,
      isLate ? new Deferred(() => derive(source.get(key) ?? null, source, key)) : derive(item, source, key),
    );
  }
  return view;
}

/** A copy that shares nothing with the value. */
export function copyOf(value: Value): Value {
  return viewOf(value, copyOf);
}

/** As Ansible does with whatever goes into or comes out of a call: a list or a map that is no view yet is copied. */
export function adopt(value: Value): Value {
  if (typeof value !== "object" || value instanceof DictOfDeferred || (Array.isArray(value) && IS_VIEW in value))
    return value;
  return viewOf(value, adopt);
}

/** Other subclasses have rules of their own for what can be read, which a copy would lose. */
function isCopiable(value: Value): value is Dict {
  return (
    value instanceof ObjectDict ||
    (value instanceof Dict && [Dict, DictOfDeferred].some((type) => value.constructor === type))
  );
}

function viewOfList(source: Value[], derive: Derive): Value[] {
  const view: Value[] = [];
  const hasGetters = Reflect.get(source, IS_VIEW) === "deferred";
  Reflect.set(view, IS_VIEW, "plain");
  for (let index = 0; index < source.length; index++) {
    const isLate = hasGetters && Object.getOwnPropertyDescriptor(source, index)?.get;
    const item = isLate
      ? new Deferred(() => derive(source[index], source, index))
      : derive(source[index], source, index);
    if (item instanceof Deferred || item instanceof Marker) defer(view, index, item);
    else view.push(item);
  }
  if (source instanceof Tuple) asTuple(view).fields = source.fields;
  return view;
}

/** Lists are JavaScript's arrays, so such an item is a getter. */
function defer(list: Value[], index: number, first: Value): void {
  let item = first;
  const get = (): Value => {
    item = resolve(item);
    return checked(item);
  };
  const set = (value: Value): void => {
    item = value;
  };
  Reflect.set(list, IS_VIEW, "deferred");
  Object.defineProperty(list, index, { get, set, enumerable: true, configurable: true });
}

function resolve(item: Value): Value {
  return item instanceof Deferred ? resolve(withStrictItems(false, item.work)) : item;
}

function checked(value: Value): Value {
  return isStrict && value instanceof Marker && !(value instanceof Lacking) ? value.fail() : value;
}
