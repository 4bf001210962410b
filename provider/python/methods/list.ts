import { sorted } from "../builtins/sorting.js";
import { checkSize, pythonError, valueError } from "../errors.js";
import { type Builtin, builtin, contextual, type Runtime } from "../values/callable.js";
import { toIndex } from "../values/numbers.js";
import { typeName, type Value } from "../values/object.js";
import { isOrEquals, toList } from "../values/protocols.js";
import { position, type Range, sliceBounds } from "../values/sequences.js";

const count = builtin(
  "count(self, value, /)",
  (self: Value, wanted: Value) => toList(self).filter((item) => isOrEquals(item, wanted)).length,
);

export const rangeMethods: Builtin[] = [
  count,
  builtin("index(self, value, /)", (self: Range, wanted: Value) => indexOf(self.iterate(), wanted)),
];

export const tupleMethods: Builtin[] = [count, builtin("index(self, value, start?, stop?, /)", indexOf)];

export const listMethods: Builtin[] = [
  ...tupleMethods,
  builtin("append(self, object, /)", (self: Value[], item: Value) => {
    checkSize(self.length + 1, "items");
    self.push(item);
    return null;
  }),
  builtin("extend(self, iterable, /)", (self: Value[], iterable: Value) => {
    const items = toList(iterable);
    checkSize(self.length + items.length, "items");
    for (const item of items) self.push(item);
    return null;
  }),
  builtin("insert(self, index, object, /)", (self: Value[], index: Value, item: Value) => {
    self.splice(toIndex(index), 0, item);
    return null;
  }),
  builtin("pop(self, index?, /)", (self: Value[], index: Value = -1) => self.splice(locate(self, index), 1)[0]),
  builtin("remove(self, value, /)", (self: Value[], item: Value) => {
    self.splice(indexOf(self, item), 1);
    return null;
  }),
  builtin("clear(self)", (self: Value[]) => {
    self.length = 0;
    return null;
  }),
  builtin("copy(self)", (self: Value[]) => self.slice()),
  builtin("reverse(self)", (self: Value[]) => {
    self.reverse();
    return null;
  }),
  contextual("sort(self, *, key?, reverse?)", (runtime: Runtime, self: Value[], key: Value = null, reverse?: Value) => {
    const items = sorted(self, (item) => (key === null ? item : runtime.call(key, [item])), reverse);
    for (const [index, item] of items.entries()) self[index] = item;
    return null;
  }),
];

function indexOf(self: Value[], wanted: Value, start: Value = 0, stop: Value = self.length): number {
  const [from, to] = sliceBounds(self.length, toIndex(start) && start, toIndex(stop) && stop, null);
  for (let index = from; index < to; index++) if (isOrEquals(self[index], wanted)) return index;
  throw valueError(`the value is not in the ${typeName(self)}`);
}

function locate(list: Value[], index: Value): number {
  const found = position(toIndex(index), list.length);
  if (found === undefined) throw pythonError("IndexError", list.length ? "index out of range" : "the list is empty");
  return found;
}
