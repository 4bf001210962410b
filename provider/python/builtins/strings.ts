/** The work behind `str`'s methods and the text filters, counting in code points as Python does. */

import { checkSize, valueError } from "../errors.js";
import { countCodePoints, hasSurrogates, WHITESPACE } from "../values/text.js";
import { isSpaceCode } from "./unicode.js";

/** `str.strip`, `lstrip` and `rstrip`. Without `characters` they remove white space. */
export function strip(text: string, characters?: string, side: "both" | "left" | "right" = "both"): string {
  let start = 0;
  if (characters === undefined) {
    let end = text.length;
    if (side !== "right") while (start < end && isSpaceCode(text.charCodeAt(start))) start++;
    if (side !== "left") while (end > start && isSpaceCode(text.charCodeAt(end - 1))) end--;
    return text.slice(start, end);
  }
  const points = hasSurrogates(characters) ? Array.from(text) : text;
  const unwanted = typeof points === "string" ? characters : Array.from(characters);
  let end = points.length;
  if (side !== "right") while (start < end && unwanted.includes(points[start])) start++;
  if (side !== "left") while (end > start && unwanted.includes(points[end - 1])) end--;
  return sliceText(text, start, end, points);
}

/** `text[start:end]`, by code point. */
export function sliceText(text: string, start: number, end?: number, points = codePoints(text)): string {
  return typeof points === "string" ? text.slice(start, end) : points.slice(start, end).join("");
}

/** Something that has the code points of the text at its indices: the text itself, where that is so. */
export function codePoints(text: string): string | string[] {
  return hasSurrogates(text) ? Array.from(text) : text;
}

const WORDS = new RegExp(`[^${WHITESPACE}]+`, "g");

/** `str.split`. A negative `limit` is none. */
export function split(text: string, separator?: string, limit = -1): string[] {
  if (separator === "") throw valueError("empty separator");
  if (separator === undefined) {
    if (limit < 0) return text.match(WORDS) ?? [];
    const words = [...text.matchAll(WORDS)];
    const parts = words.slice(0, limit).map(([word]) => word);
    return words.length > limit ? [...parts, text.slice(words[limit].index)] : parts;
  }
  const parts = text.split(separator);
  if (limit >= 0 && parts.length > limit + 1) parts.push(parts.splice(limit).join(separator));
  return parts;
}

/** `str.rsplit`. */
export function splitFromRight(text: string, separator?: string, limit = -1): string[] {
  return split(reverseText(text), separator && reverseText(separator), limit)
    .map(reverseText)
    .reverse();
}

export function reverseText(text: string): string {
  return Array.from(text).reverse().join("");
}

const LINE_BREAKS = "\\n-\\r\\x1c-\\x1e\\x85\\u2028\\u2029";
const LINE_BREAK = new RegExp(`\\r\\n|[${LINE_BREAKS}]`);
const AFTER_LINE_BREAK = new RegExp(`(?<=[${LINE_BREAKS}])(?!(?<=\\r)\\n)`);

/** `str.splitlines`. */
export function splitLines(text: string, keepEnds = false): string[] {
  const lines = text.split(keepEnds ? AFTER_LINE_BREAK : LINE_BREAK);
  if (lines[lines.length - 1] === "") lines.pop();
  return lines;
}

/** `str.replace`. A negative `limit` is none. */
export function replace(text: string, old: string, replacement: string, limit = -1): string {
  if (old === "") {
    const gaps = ["", ...text, ""];
    if (limit >= 0 && gaps.length > limit + 1) gaps.push(gaps.splice(limit).join(""));
    checkSize(text.length + (gaps.length - 1) * replacement.length, "characters");
    return gaps.join(replacement);
  }
  let result = "";
  let from = 0;
  for (let left = limit, at = text.indexOf(old); at >= 0 && left !== 0; left--, at = text.indexOf(old, from)) {
    result += text.slice(from, at) + replacement;
    from = at + old.length;
    checkSize(result.length, "characters");
  }
  return result + text.slice(from);
}

/** `text * count`. */
export function repeat(text: string, count: number): string {
  if (count <= 0) return "";
  checkSize(text.length * count, "characters");
  return text.repeat(count);
}

/** Fills text up to a width, aligned as a format specification says: `<`, `>` or `^`. */
export function pad(text: string, width: number, align: string, fill = " "): string {
  const missing = width > 0 ? width - countCodePoints(text) : 0;
  if (missing <= 0) return text;
  const before = align === "<" ? 0 : align === "^" ? Math.floor(missing / 2) : missing;
  return repeat(fill, before) + text + repeat(fill, missing - before);
}

/** `str.center`, which unlike `^` puts an odd fill character on the left if the width is odd. */
export function center(text: string, width: number, fill = " "): string {
  const missing = width - countCodePoints(text);
  if (missing <= 0) return text;
  const before = Math.floor(missing / 2) + (missing & width & 1);
  return repeat(fill, before) + text + repeat(fill, missing - before);
}

/** `str.count`. */
export function countOccurrences(text: string, part: string): number {
  return part === "" ? countCodePoints(text) + 1 : text.split(part).length - 1;
}
