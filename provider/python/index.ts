/**
 * Python's values as templates see them, and what Python does with them. This folder imports nothing else of ours.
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
 * Plain objects, Maps and JavaScript functions stop at the border (`../jinja/javascript/`), so code behind it meets
 * only these. Python's errors are raised with `throw typeError("…")` or `pythonError("KeyError", "…")`; the render adds
 * the place.
 *
 * - `budget.ts`: what stops a runaway render. Whatever can take long for a large value tells it so
 * - `values/`: the types above, their operators, and `builtin` and `contextual`, which declare a function
 * - `methods/`: what `findMethod(owner, name)` finds. It is asked at every `a.b`, before the items of a dict
 * - `builtins/`: built-in functions and parts of the standard library, such as `sorted`, `json` and `textwrap`
 * - `format/`: `format % values` and `str.format`
 * - `regex/`: the module `re`, translated to JavaScript's regular expressions
 * - `yaml/`: PyYAML's loading and dumping
 *
 * The filters and tests that are built on these are in `../jinja/library/`.
 */

import * as budget from "./budget.js";
import * as argumentChecks from "./builtins/arguments.js";
import * as base64 from "./builtins/base64.js";
import * as bytes from "./builtins/bytes.js";
import * as letterCase from "./builtins/case.js";
import * as codecs from "./builtins/codecs.js";
import * as convert from "./builtins/convert.js";
import * as html from "./builtins/html.js";
import * as jsonRead from "./builtins/json-read.js";
import * as jsonWrite from "./builtins/json-write.js";
import * as memoization from "./builtins/memoize.js";
import * as paths from "./builtins/os-path.js";
import * as parseNumber from "./builtins/parse-number.js";
import * as pprint from "./builtins/pprint.js";
import * as random from "./builtins/random.js";
import * as set from "./builtins/set.js";
import * as sorting from "./builtins/sorting.js";
import * as timeFormat from "./builtins/strftime.js";
import * as strings from "./builtins/strings.js";
import * as timeParse from "./builtins/strptime.js";
import * as subscripts from "./builtins/subscript.js";
import * as textwrap from "./builtins/textwrap.js";
import * as unicode from "./builtins/unicode.js";
import * as errors from "./errors.js";
import * as digits from "./format/digits.js";
import * as percent from "./format/percent.js";
import * as dictMethods from "./methods/dict.js";
import * as methods from "./methods/index.js";
import * as markupMethods from "./methods/markup.js";
import * as strMethods from "./methods/str.js";
import * as pattern from "./regex/pattern.js";
import * as operations from "./values/arithmetic.js";
import * as callable from "./values/callable.js";
import * as dates from "./values/dates.js";
import * as dict from "./values/dict.js";
import * as markup from "./values/markup.js";
import * as numbers from "./values/numbers.js";
import * as object from "./values/object.js";
import * as power from "./values/power.js";
import * as protocols from "./values/protocols.js";
import * as sequences from "./values/sequences.js";
import * as suggestions from "./values/suggest.js";
import * as text from "./values/text.js";
import * as absence from "./values/undefined.js";
import * as yamlDump from "./yaml/dump.js";
import * as yamlLoad from "./yaml/index.js";

// Aliases compile to plain properties. `export … from` compiles to getters, which halve the speed of a render.
export type { Budget } from "./budget.js";
export type { Encoder } from "./builtins/codecs.js";
export type { TemplateLocation } from "./errors.js";
export type { Pattern } from "./regex/pattern.js";
export type { Builtin, Keywords, Runtime } from "./values/callable.js";
export type { BinaryOperator, Value } from "./values/object.js";
export type { UndefinedOrigin } from "./values/undefined.js";
export type { LoadedYaml, YamlSource } from "./yaml/index.js";
export import countAsPasses = budget.countAsPasses;
export import countRun = budget.countRun;
export import countPass = budget.countPass;
export import weighText = budget.weighText;
export import withinBudget = budget.withinBudget;
export import argumentError = argumentChecks.argumentError;
export import requireDefined = argumentChecks.requireDefined;
export import sameKind = argumentChecks.sameKind;
export import textWithMethod = argumentChecks.textWithMethod;
export import toDict = argumentChecks.toDict;
export import toOptionalText = argumentChecks.toOptionalText;
export import toText = argumentChecks.toText;
export import unpackPair = argumentChecks.unpackPair;
export import decodeBase64 = base64.decodeBase64;
export import Bytes = bytes.Bytes;
export import substitute = bytes.substitute;
export import decode = bytes.decode;
export import encode = bytes.encode;
export import capitalize = letterCase.capitalize;
export import isLower = letterCase.isLower;
export import isUpper = letterCase.isUpper;
export import decodeAs = codecs.decodeAs;
export import ENCODINGS = codecs.ENCODINGS;
export import findEncoder = codecs.findEncoder;
export import unknownEncoding = codecs.unknownEncoding;
export import toFloat = convert.toFloat;
export import toInt = convert.toInt;
export import toReal = convert.toReal;
export import truncate = convert.truncate;
export import tryFloat = convert.tryFloat;
export import stripTags = html.stripTags;
export import readJson = jsonRead.readJson;
export import escapeCodeUnit = jsonWrite.escapeCodeUnit;
export import writeJson = jsonWrite.writeJson;
export import forgetMemoized = memoization.forgetMemoized;
export import memoize = memoization.memoize;
export import osPath = paths;
export import parseIntText = parseNumber.parseIntText;
export import prettyFormat = pprint.prettyFormat;
export import Random = random.Random;
export import strftime = timeFormat.strftime;
export import strptime = timeParse.strptime;
export import PySet = set.PySet;
export import sorted = sorting.sorted;
export import center = strings.center;
export import codePoints = strings.codePoints;
export import countOccurrences = strings.countOccurrences;
export import repeat = strings.repeat;
export import replace = strings.replace;
export import reverseText = strings.reverseText;
export import sliceText = strings.sliceText;
export import split = strings.split;
export import splitLines = strings.splitLines;
export import strip = strings.strip;
export import findItem = subscripts.findItem;
export import isSequence = subscripts.isSequence;
export import subscript = subscripts.subscript;
export import wrap = textwrap.wrap;
export import isAscii = unicode.isAscii;
export import unicodePattern = unicode.unicodePattern;
export import WORD = unicode.WORD;

export import checkSize = errors.checkSize;
export import pythonError = errors.pythonError;
export import TemplateError = errors.TemplateError;
export import TemplateRuntimeError = errors.TemplateRuntimeError;
export import typeError = errors.typeError;
export import UndefinedError = errors.UndefinedError;
export import unsupported = errors.unsupported;
export import valueError = errors.valueError;

export import fixed = digits.fixed;
export import floatDigits = digits.floatDigits;
export import isNegative = digits.isNegative;
export import roundRatio = digits.roundRatio;
export import scaledDigits = digits.scaledDigits;
export import percentFormat = percent.percentFormat;

export import dictFromKeys = dictMethods.dictFromKeys;
export import methodTables = methods.methods;
export import findMethod = methods.findMethod;
export import joinMarkup = markupMethods.joinMarkup;
export import splitText = strMethods.splitText;

export import compilePattern = pattern.compilePattern;

export import add = operations.add;
export import arithmetic = operations.arithmetic;
export import unary = operations.unary;
export import BoundMethod = callable.BoundMethod;
export import builtin = callable.builtin;
export import Callable = callable.Callable;
export import contextual = callable.contextual;
export import dateTimeAt = dates.dateTimeAt;
export import PyDate = dates.PyDate;
export import PyDateTime = dates.PyDateTime;
export import TimeDelta = dates.TimeDelta;
export import Dict = dict.Dict;
export import DictView = dict.DictView;
export import escapeText = markup.escapeText;
export import escapeValue = markup.escapeValue;
export import hasHtml = markup.hasHtml;
export import htmlOrText = markup.htmlOrText;
export import Markup = markup.Markup;
export import textOf = markup.textOf;
export import float = numbers.float;
export import floatRepr = numbers.floatRepr;
export import int = numbers.int;
export import isFloat = numbers.isFloat;
export import isInt = numbers.isInt;
export import numeric = numbers.numeric;
export import toIndex = numbers.toIndex;
export import WholeFloat = numbers.WholeFloat;
export import asTuple = object.asTuple;
export import COMPOUND_KEY = object.COMPOUND_KEY;
export import isList = object.isList;
export import PyObject = object.PyObject;
export import Tuple = object.Tuple;
export import tuple = object.tuple;
export import typeName = object.typeName;
export import decimalLogarithm = power.decimalLogarithm;
export import nearestLogarithm = power.nearestLogarithm;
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
export import position = sequences.position;
export import PyIterator = sequences.PyIterator;
export import Range = sequences.Range;
export import sliceBounds = sequences.sliceBounds;
export import suggest = suggestions.suggest;
export import compareText = text.compareText;
export import countCodePoints = text.countCodePoints;
export import escapeCodePoint = text.escapeCodePoint;
export import repr = text.repr;
export import str = text.str;
export import WHITESPACE = text.WHITESPACE;
export import ChainableUndefined = absence.ChainableUndefined;
export import DebugUndefined = absence.DebugUndefined;
export import isSpecialName = absence.isSpecialName;
export import isUndefined = absence.isUndefined;
export import StrictUndefined = absence.StrictUndefined;
export import Undefined = absence.Undefined;

export import dumpYaml = yamlDump.dumpYaml;
export import loadAllYaml = yamlLoad.loadAllYaml;
export import loadYaml = yamlLoad.loadYaml;
export import resolvePlain = yamlLoad.resolvePlain;
export import YamlError = yamlLoad.YamlError;
