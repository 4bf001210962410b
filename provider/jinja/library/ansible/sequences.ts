import {
  add,
  arithmetic,
  type Builtin,
  checkSize,
  compare,
  contains,
  equals,
  iterate,
  PySet,
  TemplateRuntimeError,
  toIndex,
  toInt,
  toList,
  truthy,
  tuple,
  type Value,
  valueError,
} from "../../../python/index.js";
import { isListLike, plugin } from "./plugin.js";

export const ansibleSequenceFilters: Builtin[] = [
  plugin("flatten(mylist, levels?, skip_nulls?)", flatten),
  plugin("zip(first, /, *others, strict?)", (first: Value, others: Value[], isStrict: Value = false) => {
    const lists = [first, ...others].map(toList);
    const lengths = lists.map((list) => list.length);
    if (truthy(isStrict) && new Set(lengths).size > 1) throw valueError("the arguments of zip differ in length");
    return zip(lists, Math.min(...lengths), null);
  }),
  plugin("zip_longest(first, /, *others, fillvalue?)", (first: Value, others: Value[], filler: Value = null) => {
    const lists = [first, ...others].map(toList);
    return zip(lists, Math.max(...lists.map((list) => list.length)), filler);
  }),
  plugin("product(first, /, *others, repeat?)", product),
  plugin("permutations(iterable, r?)", (value: Value, size: Value = null) => {
    const items = toList(value);
    return choose(items, toIndex(size ?? items.length), true);
  }),
  plugin("combinations(iterable, r)", (value: Value, size: Value) => choose(toList(value), toIndex(size), false)),

  setFilter("union", "union", (first, second) => toList(add(first, second))),
  setFilter("intersect", "intersection", (first, second) => toList(first).filter((item) => contains(second, item))),
  setFilter("difference", "difference", (first, second) => toList(first).filter((item) => !contains(second, item))),
  setFilter("symmetric_difference", "symmetricDifference", (first, second) =>
    toList(add(first, second)).filter((item) => contains(first, item) !== contains(second, item)),
  ),
];

/** Ansible's `flatten`, which drops None and its spellings unless told not to. */
export function flatten(list: Value, levels: Value = null, skipsNulls: Value = true): Value[] {
  return toList(list).flatMap((item) => {
    if (truthy(skipsNulls) && (item === null || equals(item, "None") || equals(item, "null"))) return [];
    if (!isListLike(item) || (levels !== null && compare(levels, 1, ">=") < 0)) return [item];
    return flatten(item, levels === null ? null : arithmetic("-", toInt(levels), 1), skipsNulls);
  });
}

/** The first of each value, even of those that no set can hold. */
export function distinct(items: Value[]): Value[] {
  const kept: Value[] = [];
  for (const item of items) if (!contains(kept, item)) kept.push(item);
  return kept;
}

function zip(lists: Value[][], length: number, filler: Value): Value[] {
  return Array.from({ length }, (_, index) => tuple(lists.map((list) => (index < list.length ? list[index] : filler))));
}

function product(first: Value, others: Value[], repeat: Value = 1): Value[] {
  if (toIndex(repeat) < 0) throw valueError("repeat cannot be negative");
  const factors = arithmetic("*", [first, ...others].map(toList), repeat) as Value[][];
  const count = factors.reduce((total, factor) => factor.length && total && total * factor.length, 1);
  checkSize(count * factors.length, "items");
  return Array.from({ length: count }, (_, index) => {
    let period = count;
    return tuple(
      factors.map((factor) => {
        period /= factor.length;
        return factor[Math.floor(index / period) % factor.length];
      }),
    );
  });
}

/** Every way to pick `size` of the items: in each order, or only in the order given. */
function choose(items: Value[], size: number, isInEachOrder: boolean): Value[] {
  if (size < 0) throw valueError("r must be non-negative");
  if (size > items.length) return [];
  let count = 1;
  for (let round = 0; round < size; round++) count *= (items.length - round) / (isInEachOrder ? 1 : round + 1);
  checkSize(count * size, "items");
  const extend = (chosen: Value[], rest: Value[]): Value[] => {
    if (chosen.length === size) return [tuple(chosen)];
    if (chosen.length + rest.length < size) return [];
    return rest.flatMap((item, at) =>
      extend([...chosen, item], isInEachOrder ? rest.toSpliced(at, 1) : rest.slice(at + 1)),
    );
  };
  return extend([], items);
}

/** With an item that no set can hold, such as a dict, Ansible works on lists, and `fallback` says how. */
function setFilter(
  name: string,
  operation: "union" | "intersection" | "difference" | "symmetricDifference",
  fallback: (first: Value, second: Value) => Value[],
): Builtin {
  return plugin(`${name}(a, b)`, (first: Value, second: Value) => {
    try {
      return new PySet(iterate(first))[operation](new PySet(iterate(second))).iterate();
    } catch (error) {
      if (!(error instanceof TemplateRuntimeError) || error.name !== "TypeError") throw error;
      return distinct(fallback(first, second));
    }
  });
}
