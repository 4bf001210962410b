import {
  arithmetic,
  checkSize,
  compare,
  contains,
  Dict,
  equals,
  escapeValue,
  Markup,
  numeric,
  percentFormat,
  str,
  Tuple,
  tuple,
  unary,
  type Value,
  weighText,
} from "../../python/index.js";

const { isSafeInteger } = Number;

// Each of these settles small ints and strings itself, and leaves the rest to the value model.

export function add(left: Value, right: Value): Value {
  if (typeof left === "string" && typeof right === "string") return weighText(left + right);
  const sum = isSafeInteger(left) && isSafeInteger(right) ? (left as number) + (right as number) : Number.NaN;
  return isSafeInteger(sum) ? sum : arithmetic("+", left, right);
}

export function subtract(left: Value, right: Value): Value {
  const difference = isSafeInteger(left) && isSafeInteger(right) ? (left as number) - (right as number) : Number.NaN;
  return isSafeInteger(difference) ? difference : arithmetic("-", left, right);
}

export function multiply(left: Value, right: Value): Value {
  const product = isSafeInteger(left) && isSafeInteger(right) ? (left as number) * (right as number) : Number.NaN;
  // Adding zero turns JavaScript's -0, which no int is, into 0.
  return isSafeInteger(product) ? product + 0 : arithmetic("*", left, right);
}

/** Jinja2 writes a constant product out in full, so the lists in `[[]] * 2` are two, where Python's are one. */
export function multiplyConstants(left: Value, right: Value): Value {
  let copied = 0;
  const separate = (value: Value): Value => {
    checkSize(copied++, "items");
    if (value instanceof Dict) return new Dict(value.entries().map(([key, item]) => [key, separate(item)]));
    if (value instanceof Tuple) return tuple(value.map(separate), value.fields);
    return Array.isArray(value) ? value.map(separate) : value;
  };
  return separate(multiply(left, right));
}

export function modulo(left: Value, right: Value): Value {
  if (typeof left === "string" || left instanceof Markup) return percentFormat(left, right);
  const areNatural = isSafeInteger(left) && isSafeInteger(right) && (left as number) >= 0 && (right as number) > 0;
  return areNatural ? (left as number) % (right as number) : arithmetic("%", left, right);
}

/** Jinja2 writes a negative constant into Python without parentheses, where `**` binds tighter than its sign. */
export function powerOfConstant(base: Value, exponent: Value): Value {
  const size = numeric(base) ?? 0;
  if (size < 0 || Object.is(size, -0)) return unary("-", arithmetic("**", unary("-", base), exponent));
  return arithmetic("**", base, exponent);
}

export function equal(left: Value, right: Value): boolean {
  return typeof left === typeof right && typeof left !== "object" ? left === right : equals(left, right);
}

export function less(left: Value, right: Value): boolean {
  return typeof left === "number" && typeof right === "number" ? left < right : compare(left, right, "<") < 0;
}

export function lessOrEqual(left: Value, right: Value): boolean {
  return typeof left === "number" && typeof right === "number" ? left <= right : compare(left, right, "<=") <= 0;
}

export function greater(left: Value, right: Value): boolean {
  return typeof left === "number" && typeof right === "number" ? left > right : compare(left, right, ">") > 0;
}

export function greaterOrEqual(left: Value, right: Value): boolean {
  return typeof left === "number" && typeof right === "number" ? left >= right : compare(left, right, ">=") >= 0;
}

export function isIn(item: Value, container: Value): boolean {
  return contains(container, item);
}

/** `a ~ b`. */
export function joinText(parts: Value[]): string {
  let text = "";
  for (const part of parts) text += str(part);
  return weighText(text);
}

/** `a ~ b` where escaping is on: if one part is safe, the others are escaped to match it. */
export function joinMarkup(parts: Value[]): Value {
  if (!parts.some((part) => part instanceof Markup)) return joinText(parts);
  return new Markup(joinText(parts.map((part) => (part instanceof Markup ? part : escapeValue(str(part))))));
}
