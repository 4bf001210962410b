import {
  argumentError,
  type Builtin,
  builtin,
  compare,
  contextual,
  DictView,
  equals,
  hashKey,
  isOrEquals,
  iterate,
  Markup,
  PyIterator,
  type Runtime,
  sorted,
  textOf,
  toDict,
  toList,
  truthy,
  tuple,
  type Value,
} from "../../../python/index.js";
import { attributeGetter, type Getter } from "./attribute.js";

export const orderFilters: Builtin[] = [
  contextual("sort(value, reverse?, case_sensitive?, attribute?)", sort),
  builtin("dictsort(value, case_sensitive?, by?, reverse?)", sortDict),
  contextual(
    "unique(value, case_sensitive?, attribute?)",
    (runtime: Runtime, value: Value, isExact: Value = false, attribute: Value = null) =>
      new PyIterator(unique(value, folded(attributeGetter(runtime, attribute), isExact))),
  ),
  extreme("min", "<"),
  extreme("max", ">"),
  contextual("groupby(value, attribute, default?, case_sensitive?)", groupBy),
];

/** Makes a getter give text in lower case, unless case is to count. */
function folded(read: Getter, isExact: Value): Getter {
  if (truthy(isExact)) return read;
  return (item) => {
    const key = read(item);
    return typeof key === "string" ? key.toLowerCase() : key instanceof Markup ? key.text.toLowerCase() : key;
  };
}

function sort(runtime: Runtime, value: Value, reverse?: Value, isExact: Value = false, attribute: Value = null): Value {
  const attributes = textOf(attribute)?.split(",") ?? [attribute];
  const getters = attributes.map((each) => folded(attributeGetter(runtime, each), isExact));
  if (getters.length === 1) return sorted(toList(value), getters[0], reverse, compareUnlessEqual);
  return sorted(toList(value), (item) => getters.map((read) => read(item)), reverse);
}

/** Jinja2's keys are lists, whose equal items need no order: two Nones sort. */
function compareUnlessEqual(left: Value, right: Value): number {
  if (typeof left === "number" && typeof right === "number") return left - right;
  return typeof left !== "string" && isOrEquals(left, right) ? 0 : compare(left, right);
}

function sortDict(value: Value, isExact: Value = false, by: Value = "key", reverse?: Value): Value {
  const index = ["key", "value"].indexOf(textOf(by) ?? "");
  if (index < 0) throw argumentError('You can only sort by either "key" or "value"');
  const pairs = new DictView(toDict(value), "items").snapshot();
  return sorted(
    pairs,
    folded((pair) => (pair as Value[])[index], isExact),
    reverse,
  );
}

function* unique(value: Value, keyOf: Getter): Generator<Value> {
  const seen = new Set<unknown>();
  for (const item of iterate(value)) {
    const key = hashKey(keyOf(item));
    if (seen.has(key)) continue;
    seen.add(key);
    yield item;
  }
}

function extreme(name: string, operator: "<" | ">"): Builtin {
  const direction = operator === "<" ? -1 : 1;
  return contextual(
    `${name}(value, case_sensitive?, attribute?)`,
    (runtime: Runtime, value: Value, isExact: Value = false, attribute: Value = null) => {
      const keyOf = folded(attributeGetter(runtime, attribute), isExact);
      let best: Value | undefined;
      let bestKey: Value = null;
      for (const item of iterate(value)) {
        const key = keyOf(item);
        if (best !== undefined && !(compare(key, bestKey, operator) * direction > 0)) continue;
        best = item;
        bestKey = key;
      }
      return best === undefined ? runtime.undefined({ hint: "No aggregated item, sequence was empty." }) : best;
    },
  );
}

const GROUP_FIELDS = ["grouper", "list"];

function groupBy(runtime: Runtime, value: Value, attribute: Value, fallback?: Value, isExact: Value = false): Value {
  const read = attributeGetter(runtime, attribute, fallback);
  const keyOf = folded(read, isExact);
  const groups: Value[] = [];
  let members: Value[] = [];
  let groupKey: Value | undefined;
  for (const item of sorted(toList(value), keyOf)) {
    const key = keyOf(item);
    if (groupKey === undefined || !equals(key, groupKey)) {
      groupKey = key;
      members = [];
      groups.push(tuple([read(item), members], GROUP_FIELDS));
    }
    members.push(item);
  }
  return groups;
}
