import {
  type Builtin,
  builtin,
  contains,
  equals,
  iterate,
  numeric,
  PySet,
  StrictUndefined,
  str,
  strip,
  textOf,
  toList,
  truthy,
  typeName,
  Undefined,
  type Value,
} from "../../../python/index.js";
import { filterError, materialize, PendingFailure, plugin } from "./plugin.js";

export const logicFilters: Builtin[] = [
  plugin("bool(value)", (value: Value) => {
    const text = textOf(value);
    return text === undefined ? equals(value, 1) : ["yes", "on", "true", "1"].includes(text.toLowerCase());
  }),
  builtin(
    "ternary(value, true_val, false_val, none_val?)",
    (value: Value, ifTrue: Value, ifFalse: Value, ifNone: Value = null) => {
      if (value instanceof StrictUndefined) return new PendingFailure(value.origin);
      if (value === null && ifNone !== null) return ifNone;
      return truthy(materialize(value)) ? ifTrue : ifFalse;
    },
  ),
  builtin("mandatory(a, msg?)", (value: Value, message: Value = null) => {
    if (!(value instanceof Undefined)) return value;
    throw filterError(message === null ? `a mandatory value is missing: ${value.message}` : str(message));
  }),
  builtin("type_debug(obj)", (value: Value) =>
    value instanceof Undefined ? "UndefinedMarker" : typeName(materialize(value)),
  ),
];

export const logicTests: Builtin[] = [
  builtin("truthy(value, convert_bool?)", isTruthy),
  builtin("falsy(value, convert_bool?)", (value: Value, converts?: Value) => !isTruthy(value, converts)),
  builtin("contains(seq, value)", contains),
  builtin("subset(a, b)", isSubset),
  builtin("superset(a, b)", (first: Value, second: Value) => isSubset(second, first)),
  builtin("any(iterable, /)", (items: Value) => toList(items).some(truthy)),
  builtin("all(iterable, /)", (items: Value) => toList(items).every(truthy)),
  builtin("nan(x)", (value: Value) => (value instanceof Undefined ? value.fail() : Number.isNaN(numeric(value)))),
];

function isTruthy(value: Value, converts: Value = false): boolean {
  const word = truthy(converts) ? strip(textOf(value) ?? "").toLowerCase() : "";
  return truthy(materialize(value)) && !["n", "no", "off", "0", "false", "f"].includes(word);
}

function isSubset(first: Value, second: Value): boolean {
  return new PySet(iterate(first)).isSubsetOf(new PySet(iterate(second)));
}
