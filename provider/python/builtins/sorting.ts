import { toIndex } from "../values/numbers.js";
import type { Value } from "../values/object.js";
import { compare } from "../values/protocols.js";

/** Python's `sorted`: stable in both directions, with each key worked out once. */
export function sorted<Item, Key extends Value>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
  reverse: Value = false,
  order: (left: Key, right: Key) => number = compare,
): Item[] {
  const isReversed = toIndex(reverse) !== 0;
  const keys = items.map((item) => keyOf(item));
  const indices = keys.map((_, index) => (isReversed ? keys.length - 1 - index : index));
  indices.sort((left, right) => order(keys[left], keys[right]));
  if (isReversed) indices.reverse();
  return indices.map((index) => items[index]);
}
