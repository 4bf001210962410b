import {
  arithmetic,
  type Builtin,
  builtin,
  Callable,
  compare,
  contains,
  contextual,
  Dict,
  equals,
  hasHtml,
  hashKey,
  isFloat,
  isInt,
  isLower,
  isSequence,
  isUpper,
  Markup,
  numeric,
  percentFormat,
  type Runtime,
  StrictUndefined,
  str,
  textOf,
  tryIterate,
  typeName,
  Undefined,
  type Value,
} from "../../python/index.js";

/** Jinja2's own tests. */
export const jinjaTests: Builtin[] = [
  builtin("defined(value)", (value: Value) => !(value instanceof Undefined)),
  builtin("undefined(value)", (value: Value) => value instanceof Undefined),
  builtin("none(value)", (value: Value) => value === null),
  builtin("boolean(value)", (value: Value) => typeof value === "boolean"),
  builtin("true(value)", (value: Value) => value === true),
  builtin("false(value)", (value: Value) => value === false),
  builtin("integer(value)", isInt),
  builtin("float(value)", isFloat),
  builtin("number(value)", (value: Value) => numeric(value) !== undefined),
  builtin("string(value)", (value: Value) => textOf(value) !== undefined),
  builtin("mapping(value)", (value: Value) => value instanceof Dict),
  builtin("sequence(value)", (value: Value) =>
    value instanceof Undefined ? !(value instanceof StrictUndefined) : value instanceof Dict || isSequence(value),
  ),
  builtin("iterable(value)", (value: Value) => typeName(value) === "range" || tryIterate(value) !== undefined),
  builtin("callable(obj, /)", (value: Value) => value instanceof Callable || value instanceof Undefined),
  builtin("escaped(value)", hasHtml),
  builtin("lower(value)", (value: Value) => isLower(str(value))),
  builtin("upper(value)", (value: Value) => isUpper(str(value))),

  builtin("odd(value)", (value: Value) => leaves(value, 2, 1)),
  builtin("even(value)", (value: Value) => leaves(value, 2, 0)),
  builtin("divisibleby(value, num)", (value: Value, divisor: Value) => leaves(value, divisor, 0)),

  builtin("eq(a, b, /)", equals),
  builtin("ne(a, b, /)", (left: Value, right: Value) => !equals(left, right)),
  builtin("lt(a, b, /)", (left: Value, right: Value) => compare(left, right, "<") < 0),
  builtin("le(a, b, /)", (left: Value, right: Value) => compare(left, right, "<=") <= 0),
  builtin("gt(a, b, /)", (left: Value, right: Value) => compare(left, right, ">") > 0),
  builtin("ge(a, b, /)", (left: Value, right: Value) => compare(left, right, ">=") >= 0),
  builtin("in(value, seq)", (value: Value, container: Value) => contains(container, value)),
  builtin("sameas(value, other)", Object.is),

  contextual("filter(value)", (runtime: Runtime, name: Value) => runtime.hasFilter(toName(name))),
  contextual("test(value)", (runtime: Runtime, name: Value) => runtime.hasTest(toName(name))),
];

/** `value % divisor == remainder`, where text on the left is a format. */
function leaves(value: Value, divisor: Value, remainder: number): boolean {
  const isText = typeof value === "string" || value instanceof Markup;
  return equals(isText ? percentFormat(value, divisor) : arithmetic("%", value, divisor), remainder);
}

function toName(value: Value): string {
  const key = hashKey(value);
  return typeof key === "string" ? key : "";
}
