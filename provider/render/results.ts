// What the templates among a YAML file's values may give.

import { DictView, PyIterator, PySet, Range, str, toList, typeError, Undefined, type Value } from "../python/index.js";

/** An expression's value, with nothing left that could fail later or be read only once. */
export function settle(value: Value): Value {
  if (value instanceof Undefined) return str(value);
  const isLazy = [PyIterator, DictView, Range, PySet].some((type) => value instanceof type);
  return isLazy ? toList(value) : value;
}

/** A `finalize` for paths and the like, where `None` or `['a']` is never what was meant. */
export function requirePrintable(value: unknown): unknown {
  if (value === null) throw typeError("a part of it is None");
  const isContainer = Array.isArray(value) || value instanceof Map || (value as object)?.constructor === Object;
  if (isContainer) throw typeError("a part of it is a list or a map, not text");
  return value;
}
