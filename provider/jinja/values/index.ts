/**
 * Python's values, as templates see them.
 *
 * | Python           | Here                                                                              |
 * |------------------|-----------------------------------------------------------------------------------|
 * | None, bool, str  | `null`, `boolean`, `string`. Markup is a class, and `textOf` takes both kinds     |
 * | int              | a safe integer, and a `bigint` only beyond those: make one with `int`             |
 * | float            | any other `number`, or a `WholeFloat` such as 2.0: make one with `float`          |
 * | list, tuple      | an array, a `Tuple` (also an array): make one with `tuple`                        |
 * | dict, its views  | `Dict`, `DictView`                                                                |
 * | range, generator | `Range`, `PyIterator`                                                             |
 * | datetime's types | `PyDate`, `PyDateTime`, `TimeDelta`                                               |
 * | anything else    | a subclass of `PyObject`, such as `Undefined` or `Callable`                       |
 *
 * Plain objects, Maps and JavaScript functions stop at the border (`../host`), so code behind it meets only these.
 * Python's errors are raised with `throw typeError("…")` or `pythonError("KeyError", "…")`; the render adds the place.
 *
 * `../library/index.ts` exports what is built on them, each function declared with `builtin` or `contextual`:
 *
 * - `filters` and `tests`, each a `Record<string, Builtin>`, whose first parameter is the filtered or tested value
 * - `findMethod(owner: Value, name: string): Builtin | undefined`, whose first parameter is `owner`. It is asked
 *   at every `a.b`, before the items of a dict
 * - `percentFormat(format: string | Markup, values: Value): Value`, for `format % values`
 */
export { add, arithmetic, unary } from "./arithmetic.js";
export { BoundMethod, Builtin, builtin, Callable, contextual, type Keywords, type Runtime } from "./callable.js";
export { dateTimeAt, PyDate, PyDateTime, TimeDelta } from "./dates.js";
export { Dict, DictView } from "./dict.js";
export { checkSize, pythonError, typeError, unsupported, valueError } from "./errors.js";
export { escapeText, escapeValue, Markup, textOf } from "./markup.js";
export { float, floatRepr, type Int, int, isFloat, isInt, numeric, toDouble, toIndex, WholeFloat } from "./numbers.js";
export { type BinaryOperator, COMPOUND_KEY, isList, PyObject, Tuple, tuple, typeName, type Value } from "./object.js";
export {
  compare,
  contains,
  equals,
  hashKey,
  isOrEquals,
  iterate,
  len,
  toList,
  truthy,
  tryIterate,
} from "./protocols.js";
export { PyIterator, position, Range, sliceBounds } from "./sequences.js";
export { suggest } from "./suggest.js";
export {
  compareText,
  countCodePoints,
  escapeCodePoint,
  hasSurrogates,
  repr,
  reprOnce,
  str,
  WHITESPACE,
} from "./text.js";
export {
  ChainableUndefined,
  DebugUndefined,
  isSpecialName,
  isUndefined,
  StrictUndefined,
  Undefined,
  type UndefinedOrigin,
} from "./undefined.js";
