import { weigh, weighText } from "../budget.js";
import { checkSize, pythonError, typeError, unsupported } from "../errors.js";
import { TimeDelta } from "./dates.js";
import { escapeValue, hasHtml, Markup, textOf } from "./markup.js";
import { float, type Int, int, isFloat, isInt, numeric, toDouble } from "./numbers.js";
import { type BinaryOperator, PyObject, Tuple, tuple, typeName, type Value } from "./object.js";
import { nearestPower, scaleToDouble } from "./power.js";
import { Undefined } from "./undefined.js";

/** Python's binary operators, but for `text % values`, which is `percentFormat`. */
export function arithmetic(operator: BinaryOperator, left: Value, right: Value): Value {
  const a = numeric(left);
  const b = numeric(right);
  if (a !== undefined && b !== undefined) {
    if (isFloat(left) || isFloat(right)) return float(floatOperation(operator, toDouble(a), toDouble(b)));
    return intOperation(operator, a, b);
  }
  let result: Value | undefined;
  if (operator === "+") result = concatenate(left, right);
  if (operator === "*") result = repeat(left, right) ?? repeat(right, left);
  if (left instanceof PyObject) result ??= left.operate(operator, right, false);
  if (right instanceof PyObject) result ??= right.operate(operator, left, true);
  if (result !== undefined) return result;
  throw typeError(`unsupported operand type(s) for ${operator}: '${typeName(left)}' and '${typeName(right)}'`);
}

export function add(left: Value, right: Value): Value {
  if (typeof left === "string" && typeof right === "string") return weighText(left + right);
  return arithmetic("+", left, right);
}

/** Python's `-value` and `+value`. */
export function unary(operator: "-" | "+", value: Value): Value {
  if (value instanceof Undefined) value.fail();
  if (value instanceof TimeDelta) return operator === "-" ? new TimeDelta(-value.total) : value;
  const size = numeric(value);
  if (size === undefined) throw typeError(`bad operand type for unary ${operator}: '${typeName(value)}'`);
  const result = operator === "-" ? -size : size;
  return isFloat(value) ? float(Number(result)) : int(result);
}

function concatenate(left: Value, right: Value): Value | undefined {
  if (Array.isArray(left) && Array.isArray(right) && left instanceof Tuple === right instanceof Tuple) {
    checkSize(left.length + right.length, "items");
    return left instanceof Tuple ? tuple([...left, ...right]) : left.concat(right);
  }
  if (typeof left === "string" && typeof right === "string") return weighText(left + right);
  const joins = (markup: Value, other: Value): boolean =>
    markup instanceof Markup && (typeof other === "string" || hasHtml(other));
  if (!joins(left, right) && !joins(right, left)) return undefined;
  return new Markup(weighText(escapeValue(left).text + escapeValue(right).text));
}

function repeat(sequence: Value, times: Value): Value | undefined {
  const text = textOf(sequence);
  if (text === undefined && !Array.isArray(sequence)) return undefined;
  if (!isInt(times) && typeof times !== "boolean") {
    if (sequence instanceof Markup) throw typeError(`can't multiply text by '${typeName(times)}'`);
    return undefined;
  }
  if (Math.abs(Number(times)) >= 2 ** 63) throw pythonError("OverflowError", "the count of a repetition is too large");
  const count = Math.max(0, Number(times));
  if (text !== undefined) {
    checkSize(text.length * count, "characters");
    const repeated = text.repeat(text === "" ? 0 : count);
    return sequence instanceof Markup ? new Markup(repeated) : repeated;
  }
  const source = sequence as Value[];
  checkSize(source.length * count, "items");
  const items = Array.from({ length: source.length * count }, (_, index) => source[index % source.length]);
  return sequence instanceof Tuple ? tuple(items) : items;
}

function intOperation(operator: BinaryOperator, a: Int, b: Int): Value {
  if (operator === "**" && b < 0) return float(power(toDouble(a), toDouble(b)));
  if (b === 0 && (operator === "/" || operator === "//" || operator === "%")) throw divisionByZero();
  if (typeof a === "number" && typeof b === "number" && operator !== "**") {
    if (operator === "/") return float(a / b);
    const result = operator === "//" ? Math.floor(a / b) : floatOperation(operator, a, b);
    if (Number.isSafeInteger(result)) return result + 0;
  }
  return bigOperation(operator, BigInt(a), BigInt(b));
}

const MAX_BITS = 1_000_000;

function bigOperation(operator: BinaryOperator, a: bigint, b: bigint): Value {
  weigh(MAX_BITS / 100);
  if (operator === "+") return int(a + b);
  if (operator === "-") return int(a - b);
  if (operator === "/") return float(divideExactly(a, b));
  if (operator === "*" || operator === "**") {
    const size = operator === "*" ? bits(a) + bits(b) : (bits(a) - 1) * Number(b);
    if (size > MAX_BITS) throw pythonError("LimitError", `the result would exceed the limit of ${MAX_BITS} bits`);
    return int(operator === "*" ? a * b : a ** b);
  }
  const roundsUp = a % b !== 0n && a < 0n !== b < 0n;
  return int(operator === "%" ? (a % b) + (roundsUp ? b : 0n) : a / b - (roundsUp ? 1n : 0n));
}

function bits(value: bigint): number {
  return (value < 0n ? -value : value).toString(2).length;
}

/** Rounds once. Converting both ints to doubles first would round three times. */
function divideExactly(a: bigint, b: bigint): number {
  const shift = 66 - bits(a) + bits(b);
  const dividend = (a < 0n ? -a : a) << BigInt(Math.max(shift, 0));
  const divisor = (b < 0n ? -b : b) << BigInt(Math.max(-shift, 0));
  const result = scaleToDouble((dividend / divisor) | (dividend % divisor === 0n ? 0n : 1n), BigInt(-shift));
  if (!Number.isFinite(result)) throw pythonError("OverflowError", "integer division result too large for a float");
  return a < 0n !== b < 0n ? -result : result;
}

function floatOperation(operator: BinaryOperator, a: number, b: number): number {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "*") return a * b;
  if (operator === "**") return power(a, b);
  if (b === 0) throw divisionByZero();
  if (operator === "/") return a / b;
  const remainder = a % b;
  const wraps = remainder !== 0 && remainder < 0 !== b < 0;
  if (operator === "%") return wraps ? remainder + b : remainder === 0 ? 0 * Math.sign(b) : remainder;
  const quotient = (a - remainder) / b - (wraps ? 1 : 0);
  if (quotient === 0) return 0 * (a / b);
  return Math.floor(quotient) + (quotient - Math.floor(quotient) > 0.5 ? 1 : 0);
}

function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY)) return 1;
  if (!Number.isFinite(base) || !Number.isFinite(exponent)) return base ** exponent;
  if (base === 0 && exponent < 0) throw divisionByZero();
  if (base < 0 && !Number.isInteger(exponent)) throw unsupported("a power whose result is a complex number");
  if (base === 0) return base ** exponent;
  const result = nearestPower(Math.abs(base), exponent) * (base < 0 && exponent % 2 !== 0 ? -1 : 1);
  if (!Number.isFinite(result)) throw pythonError("OverflowError", "the result of the power is out of range");
  return result;
}

function divisionByZero(): Error {
  return pythonError("ZeroDivisionError", "division by zero");
}
