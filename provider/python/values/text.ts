/** Python's `str` and `repr`, and the length and order of text by code points. */

import { weigh, weighArgument, weighText } from "../budget.js";
import { valueError } from "../errors.js";
import { floatRepr } from "./numbers.js";
import { PyObject, Tuple, type Value } from "./object.js";

/** Python's `str`. For Markup it gives the bare text. */
export function str(value: Value): string {
  if (typeof value === "string") return value;
  return value instanceof PyObject ? value.toString() : repr(value);
}

/** Python's `repr`. */
export function repr(value: Value): string {
  if (typeof value === "number") return Number.isSafeInteger(value) ? `${value}` : floatRepr(value);
  if (typeof value === "string") return quote(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return bigintRepr(value);
  if (value === null) return "None";
  if (value instanceof PyObject) return value.repr();
  if (!(value instanceof Tuple)) return reprOnce(value, "[...]", () => `[${value.map(repr).join(", ")}]`);
  return reprOnce(value, "(...)", () => `(${value.map(repr).join(", ")}${value.length === 1 ? "," : ""})`);
}

const beingPrinted = new Set<object>();

/** Prints a container, or `placeholder` where it turns up inside itself. */
export function reprOnce(container: object, placeholder: string, print: () => string): string {
  if (beingPrinted.has(container)) return placeholder;
  beingPrinted.add(container);
  try {
    return weighText(print());
  } finally {
    beingPrinted.delete(container);
  }
}

/** What `str.isspace` accepts, to be put between the brackets of a character class. JavaScript's `\s` differs. */
export const WHITESPACE = "\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000";

const SURROGATE = /[\ud800-\udfff]/;

/** Whether JavaScript's positions in this text differ from Python's, which count code points. */
export function hasSurrogates(text: string): boolean {
  return SURROGATE.test(text);
}

export function countCodePoints(text: string): number {
  return hasSurrogates(text) ? Array.from(text).length : text.length;
}

/** Orders by code point. JavaScript's `<` would put U+FFFF after an emoji. */
export function compareText(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  weigh(shared);
  for (let index = 0; index < shared; index++) {
    if (left.charCodeAt(index) !== right.charCodeAt(index)) {
      return (left.codePointAt(index) ?? 0) - (right.codePointAt(index) ?? 0);
    }
  }
  return left.length - right.length;
}

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const PLAIN = /^[ -&(-[\]-~]*$/;
let unprintable: RegExp | undefined;

function quote(text: string): string {
  weighArgument(text);
  if (PLAIN.test(text)) return `'${text}'`;
  unprintable ??= /(?! )[\\\p{C}\p{Z}]/gu;
  const body = text.replace(unprintable, (character) => ESCAPES[character] ?? escapeCodePoint(character));
  return text.includes("'") && !text.includes('"') ? `"${body}"` : `'${body.replaceAll("'", "\\'")}'`;
}

/** `\xe9`, `\u20ac` or `\U0001f600`. */
export function escapeCodePoint(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, "0")}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, "0")}` : `\\U${hex.padStart(8, "0")}`;
}

const TOO_LONG_TO_PRINT = 10n ** 4300n;

function bigintRepr(value: bigint): string {
  weigh(4300);
  if (value < TOO_LONG_TO_PRINT && value > -TOO_LONG_TO_PRINT) return value.toString();
  throw valueError("an integer of more than 4300 digits cannot be printed");
}
