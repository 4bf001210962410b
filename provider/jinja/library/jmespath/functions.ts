/** The functions of JMESPath, with the answers of its Python implementation. */

import {
  add,
  arithmetic,
  compare,
  contains,
  Dict,
  float,
  isInt,
  isList,
  len,
  numeric,
  PyObject,
  parseIntText,
  repr,
  reverseText,
  sorted,
  str,
  textOf,
  toDict,
  toReal,
  truncate,
  tryFloat,
  typeName,
  unary,
  type Value,
  writeJson,
} from "../../../python/index.js";
import { filterError } from "../ansible/plugin.js";

/** `&expression`, which a function applies to each item. */
export class Expression extends PyObject {
  readonly typeName = "expression";

  constructor(readonly apply: (item: Value) => Value) {
    super();
  }
}

/** The kinds of each parameter, with `|` between alternatives and a last `...` for any number more. */
type Definition = [parameters: string, run: (...args: never[]) => Value];

const FUNCTIONS: Record<string, Definition> = {
  abs: ["number", (number: Value) => (compare(number, 0) < 0 ? unary("-", number) : number)],
  ceil: ["number", (number: Value) => (isInt(number) ? number : truncate(Math.ceil(toReal(number))))],
  floor: ["number", (number: Value) => (isInt(number) ? number : truncate(Math.floor(toReal(number))))],
  sum: ["array", sum],
  avg: ["array", (items: Value[]) => (items.length > 0 ? arithmetic("/", sum(items), items.length) : null)],
  contains: ["array|string any", contains],
  starts_with: ["string string", (text: Value, start: Value) => str(text).startsWith(str(start))],
  ends_with: ["string string", (text: Value, end: Value) => str(text).endsWith(str(end))],
  join: ["string array", (glue: Value, items: Value[]) => allOf(["string"], items).map(str).join(str(glue))],
  length: ["string|array|object", len],
  reverse: ["string|array", (value: Value) => (isList(value) ? value.toReversed() : reverseText(str(value)))],
  keys: ["object", (dict: Dict) => [...dict.keys()]],
  values: ["object", (dict: Dict) => [...dict.values()]],
  merge: ["object ...", (...dicts: Value[]) => new Dict(dicts.flatMap((dict) => toDict(dict).entries()))],
  map: ["expression array", ({ apply }: Expression, items: Value[]) => items.map((item) => apply(item))],
  sort: ["array", (items: Value[]) => sortBy(items)],
  min: ["array", (items: Value[]) => sortBy(items)[0] ?? null],
  max: ["array", (items: Value[]) => sortBy(items, undefined, true)[0] ?? null],
  sort_by: ["array expression", sortBy],
  min_by: ["array expression", (items: Value[], key: Expression) => sortBy(items, key)[0] ?? null],
  max_by: ["array expression", (items: Value[], key: Expression) => sortBy(items, key, true)[0] ?? null],
  not_null: ["any ...", (...values: Value[]) => values.find((value) => value !== null) ?? null],
  type: ["any", (value: Value) => kindOf(value) ?? null],
  to_array: ["any", (value: Value) => (isList(value) ? value : [value])],
  to_string: ["any", (value: Value) => textOf(value) ?? writeJson(value, new Map([["separators", [",", ":"]]]), str)],
  to_number: ["any", toNumber],
};

export function callFunction(name: string, args: Value[]): Value {
  if (!Object.hasOwn(FUNCTIONS, name)) throw filterError(`JMESPath has no function ${repr(name ?? "")}`);
  const [signature, run] = FUNCTIONS[name];
  const parameters = signature.replace(" ...", "").split(" ");
  const accepts = (kinds: string, index: number): boolean =>
    index < args.length && (kinds === "any" || kinds.split("|").includes(kindOf(args[index]) ?? ""));
  if (!parameters.every(accepts) || (args.length > parameters.length && !signature.endsWith("..."))) {
    throw filterError(
      `JMESPath's ${name} takes (${signature.replaceAll(" ", ", ")}), not (${args.map(describe).join(", ")})`,
    );
  }
  return run(...(args as never[]));
}

/** JMESPath's name for the type of a value. It has none for a tuple or a date. */
export function kindOf(value: Value): string | undefined {
  if (value === null) return "null";
  if (typeof value === "boolean") return "boolean";
  if (numeric(value) !== undefined) return "number";
  if (textOf(value) !== undefined) return "string";
  if (value instanceof Expression) return "expression";
  return isList(value) ? "array" : value instanceof Dict ? "object" : undefined;
}

function describe(value: Value): string {
  return kindOf(value) ?? typeName(value);
}

/** Gives the items back if all are of the same one of these kinds. */
function allOf(kinds: string[], items: Value[]): Value[] {
  if (kinds.some((kind) => items.every((item) => kindOf(item) === kind))) return items;
  throw filterError(
    `JMESPath needs ${kinds.map((kind) => `only ${kind}s`).join(" or ")} here, not ${[...new Set(items.map(describe))].join(" and ")}`,
  );
}

function sum(items: Value[]): Value {
  return allOf(["number"], items).reduce((total, item) => add(total, item), 0);
}

function sortBy(items: Value[], key?: Expression, isDescending = false): Value[] {
  const keys = allOf(["number", "string"], key ? items.map((item) => key.apply(item)) : items);
  return sorted([...items.keys()], (index) => keys[index], isDescending).map((index) => items[index]);
}

function toNumber(value: Value): Value {
  if (kindOf(value) !== "string") return kindOf(value) === "number" ? value : null;
  const real = tryFloat(value);
  return parseIntText(str(value)) ?? (real === undefined ? null : float(real));
}
