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
import * as operations from "./arithmetic.js";
import * as callable from "./callable.js";
import * as dates from "./dates.js";
import * as dict from "./dict.js";
import * as errors from "./errors.js";
import * as markup from "./markup.js";
import * as numbers from "./numbers.js";
import * as object from "./object.js";
import * as protocols from "./protocols.js";
import * as sequences from "./sequences.js";
import * as suggestions from "./suggest.js";
import * as text from "./text.js";
import * as absence from "./undefined.js";

export type { Keywords, Runtime } from "./callable.js";
export type { Int } from "./numbers.js";
export type { BinaryOperator, Value } from "./object.js";
export type { UndefinedOrigin } from "./undefined.js";

// Aliases compile to plain properties. `export … from` compiles to getters, which halve the speed of a render.
export import add = operations.add;
export import arithmetic = operations.arithmetic;
export import unary = operations.unary;

export import BoundMethod = callable.BoundMethod;
export import Builtin = callable.Builtin;
export import builtin = callable.builtin;
export import Callable = callable.Callable;
export import contextual = callable.contextual;

export import dateTimeAt = dates.dateTimeAt;
export import PyDate = dates.PyDate;
export import PyDateTime = dates.PyDateTime;
export import TimeDelta = dates.TimeDelta;

export import Dict = dict.Dict;
export import DictView = dict.DictView;

export import checkSize = errors.checkSize;
export import pythonError = errors.pythonError;
export import typeError = errors.typeError;
export import unsupported = errors.unsupported;
export import valueError = errors.valueError;

export import escapeText = markup.escapeText;
export import escapeValue = markup.escapeValue;
export import Markup = markup.Markup;
export import textOf = markup.textOf;

export import float = numbers.float;
export import floatRepr = numbers.floatRepr;
export import int = numbers.int;
export import isFloat = numbers.isFloat;
export import isInt = numbers.isInt;
export import numeric = numbers.numeric;
export import toDouble = numbers.toDouble;
export import toIndex = numbers.toIndex;
export import WholeFloat = numbers.WholeFloat;

export import COMPOUND_KEY = object.COMPOUND_KEY;
export import isList = object.isList;
export import PyObject = object.PyObject;
export import Tuple = object.Tuple;
export import tuple = object.tuple;
export import typeName = object.typeName;
export import asTuple = object.asTuple;

export import compare = protocols.compare;
export import contains = protocols.contains;
export import equals = protocols.equals;
export import hashKey = protocols.hashKey;
export import isOrEquals = protocols.isOrEquals;
export import iterate = protocols.iterate;
export import len = protocols.len;
export import toList = protocols.toList;
export import truthy = protocols.truthy;
export import tryIterate = protocols.tryIterate;

export import PyIterator = sequences.PyIterator;
export import position = sequences.position;
export import Range = sequences.Range;
export import sliceBounds = sequences.sliceBounds;

export import suggest = suggestions.suggest;

export import compareText = text.compareText;
export import countCodePoints = text.countCodePoints;
export import escapeCodePoint = text.escapeCodePoint;
export import hasSurrogates = text.hasSurrogates;
export import repr = text.repr;
export import reprOnce = text.reprOnce;
export import str = text.str;
export import WHITESPACE = text.WHITESPACE;

export import ChainableUndefined = absence.ChainableUndefined;
export import DebugUndefined = absence.DebugUndefined;
export import isSpecialName = absence.isSpecialName;
export import isUndefined = absence.isUndefined;
export import StrictUndefined = absence.StrictUndefined;
export import Undefined = absence.Undefined;
