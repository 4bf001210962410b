import { requireDefined, unpackPair } from "../builtins/arguments.js";
import { keyError } from "../builtins/subscript.js";
import { pythonError } from "../errors.js";
import { type Builtin, builtin, type Keywords } from "../values/callable.js";
import { Dict, DictView } from "../values/dict.js";
import { tuple, type Value } from "../values/object.js";
import { iterate, toList } from "../values/protocols.js";

export const dictMethods: Builtin[] = [
  builtin("keys(self)", (self: Dict) => new DictView(self, "keys")),
  builtin("values(self)", (self: Dict) => new DictView(self, "values")),
  builtin("items(self)", (self: Dict) => new DictView(self, "items")),
  builtin("get(self, key, default?, /)", (self: Dict, key: Value, fallback: Value = null) => {
    const value = self.get(key);
    return value === undefined ? fallback : value;
  }),
  builtin("setdefault(self, key, default?, /)", (self: Dict, key: Value, fallback: Value = null) => {
    if (!self.has(key)) self.set(key, fallback);
    return self.get(key) ?? null;
  }),
  builtin("update(self, other?, /, **kwargs)", update),
  builtin("pop(self, key, default?, /)", pop),
  builtin("popitem(self)", (self: Dict) => {
    const key = self.keys().pop();
    if (key === undefined) throw pythonError("KeyError", "the dictionary is empty");
    return tuple([key, pop(self, key)]);
  }),
  builtin("clear(self)", (self: Dict) => {
    self.clear();
    return null;
  }),
  builtin("copy(self)", (self: Dict) => new Dict(self)),
  builtin("fromkeys(self, iterable, value?, /)", (_self: Dict, keys: Value, value?: Value) =>
    dictFromKeys(keys, value),
  ),
];

/** Python's `dict.fromkeys`. */
export function dictFromKeys(keys: Value, value: Value = null): Dict {
  return new Dict(toList(keys).map((key) => [key, value]));
}

function update(self: Dict, other: Value | undefined, keywords: Keywords): null {
  if (other instanceof Dict) for (const [key, value] of other) self.set(key, value);
  else if (other !== undefined) {
    requireDefined(other);
    for (const pair of iterate(other)) self.set(...unpackPair(pair));
  }
  for (const [key, value] of keywords) self.set(key, value);
  return null;
}

function pop(self: Dict, key: Value, fallback?: Value): Value {
  const value = self.size > 0 && self.has(key) ? self.get(key) : fallback;
  if (value === undefined) throw keyError(key);
  if (self.size > 0) self.delete(key);
  return value;
}
