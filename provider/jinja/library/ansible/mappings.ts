import {
  type Builtin,
  ChainableUndefined,
  contains,
  Dict,
  equals,
  isList,
  type Runtime,
  repr,
  requireDefined,
  subscript,
  textOf,
  toList,
  truthy,
  tuple,
  typeName,
  Undefined,
  type Value,
} from "../../../python/index.js";
import { contextualPlugin, filterError, isListLike, PendingFailure, plugin } from "./plugin.js";
import { flatten } from "./sequences.js";

type ListMerge = (low: Value[], high: Value[]) => Value[];

const LIST_MERGES = new Map<Value, ListMerge>([
  ["replace", (_low, high) => high],
  ["keep", (low) => low],
  ["append", (low, high) => [...low, ...high]],
  ["prepend", (low, high) => [...high, ...low]],
  ["append_rp", (low, high) => [...low.filter((item) => !contains(high, item)), ...high]],
  ["prepend_rp", (low, high) => [...high, ...low.filter((item) => !contains(high, item))]],
]);

export const mappingFilters: Builtin[] = [
  plugin("combine(value, *terms, recursive?, list_merge?)", combine),
  plugin(
    "dict2items(mydict, key_name?, value_name?)",
    (dict: Value, keyName: Value = "key", valueName: Value = "value") =>
      requireDict(dict, "dict2items")
        .entries()
        .map(([key, value]) => new Dict().set(keyName, key).set(valueName, value)),
  ),
  plugin(
    "items2dict(mylist, key_name?, value_name?)",
    (list: Value, keyName: Value = "key", valueName: Value = "value") => {
      if (!isListLike(list)) throw filterError(`items2dict requires a list, not a ${typeName(list)}`);
      return new Dict(toList(list).map((item) => [subscript(item, keyName), subscript(item, valueName)]));
    },
  ),
  contextualPlugin("extract(item, container, morekeys?)", extract),
  plugin("subelements(obj, subelements, skip_missing?)", pairWithSubelements),
  plugin("rekey_on_member(data, key, duplicates?)", rekey),
];

function requireDict(value: Value, filter: string): Dict {
  requireDefined(value);
  if (value instanceof Dict) return value;
  throw filterError(`${filter} requires a dictionary, not a ${typeName(value)}`);
}

function combine(first: Value, others: Value[], isRecursive: Value = false, listMerge: Value = "replace"): Value {
  const dicts = flatten([first, ...others], 1);
  if (dicts.length === 0) return new Dict();
  return dicts.reduceRight((high, low) => {
    const mergeLists = LIST_MERGES.get(listMerge);
    if (!mergeLists) throw filterError(`list_merge must be one of ${[...LIST_MERGES.keys()].join(", ")}`);
    return merge(requireDict(low, "combine"), requireDict(high, "combine"), truthy(isRecursive), mergeLists);
  });
}

function merge(low: Dict, high: Dict, isRecursive: boolean, mergeLists: ListMerge): Dict {
  // Ansible does not merge equal dicts: their lists are not appended, and the order of keys is the later one's.
  if (equals(low, high)) return new Dict(high);
  const result = new Dict(low);
  for (const [key, value] of high) {
    const old = low.get(key);
    if (isList(old) && isList(value)) result.set(key, mergeLists(old, value));
    else if (isRecursive && old instanceof Dict && value instanceof Dict)
      result.set(key, merge(old, value, true, mergeLists));
    else result.set(key, value);
  }
  return result;
}

function extract(runtime: Runtime, first: Value, container: Value, more: Value = null): Value {
  let value = runtime.getitem(container, first);
  for (const key of more === null ? [] : isList(more) ? more : [more]) {
    if (value instanceof Undefined && !(value instanceof ChainableUndefined)) return new PendingFailure(value.origin);
    value = runtime.getitem(value, key);
  }
  return value;
}

function pairWithSubelements(elements: Value, path: Value, skipsMissing: Value = false): Value {
  const keys = isList(path) ? path : textOf(path)?.split(".");
  if (!keys) throw filterError("the path to subelements must be a list or text");
  const parents = isList(elements) ? elements : requireDict(elements, "subelements").values();
  return parents.flatMap((parent) => {
    let children = parent;
    for (const key of keys) {
      if (children instanceof Dict && !children.has(key) && truthy(skipsMissing)) return [];
      children = subscript(children, key);
    }
    if (!isList(children)) throw filterError(`the key ${repr(path)} should point to a list`);
    return children.map((child) => tuple([parent, child]));
  });
}

function rekey(data: Value, key: Value, duplicates: Value = "error"): Dict {
  if (duplicates !== "error" && duplicates !== "overwrite") throw filterError("duplicates must be error or overwrite");
  const result = new Dict();
  for (const item of isListLike(data) ? toList(data) : requireDict(data, "rekey_on_member").values()) {
    const name = subscript(requireDict(item, "rekey_on_member"), key);
    if (result.has(name) && duplicates === "error") throw filterError(`two items have the same ${repr(key)}`);
    result.set(name, item);
  }
  return result;
}
