/** Translates the parts of a pattern that stand for one character: literals, escapes and sets. */

import { WORD } from "../builtins/unicode.js";
import { WHITESPACE } from "../values/text.js";
import { readCommonEscape, type Scanner } from "./scanner.js";

/** What decides which characters a part of a pattern stands for. */
export interface CharacterMode {
  ignoresCase: boolean;
  /** The flag `a`. */
  isAsciiOnly: boolean;
  /** Whether the text to search is ASCII, so that the slow Unicode classes can be left out. */
  isTextAscii: boolean;
}

/** The members of `\d`, `\s` or `\w`, to be put between brackets. */
export function categoryMembers(letter: string, mode: CharacterMode): string {
  if (letter === "s") return mode.isAsciiOnly ? "\\t-\\r " : WHITESPACE;
  if (mode.isAsciiOnly || mode.isTextAscii) return `\\${letter}`;
  return letter === "d" ? "\\p{Nd}" : WORD;
}

/** A pattern for one literal character. */
export function literal(character: string, mode: CharacterMode): string {
  const code = character.codePointAt(0) ?? 0;
  return mode.ignoresCase ? `[${rangeMembers(code, code, mode)}]` : spell(code);
}

/** After a backslash, reads an escape that stands for one character. */
export function readEscapedCharacter(scanner: Scanner, octal?: RegExp): string {
  const common = readCommonEscape(scanner, octal);
  if (common !== undefined) return common;
  const hex = scanner.take(/x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}/y);
  if (hex) return String.fromCodePoint(Number.parseInt(hex[0].slice(1), 16));
  if (scanner.sees("N{")) scanner.refuse("the named character \\N{…}");
  const character = scanner.next();
  return /^[A-Za-z\d]?$/.test(character) ? scanner.fail(`bad escape \\${character}`) : character;
}

/** After `[`, reads a set of characters. */
export function readSet(scanner: Scanner, mode: CharacterMode): string {
  const isNegated = scanner.skip("^");
  let members = "";
  // JavaScript cannot put the complement of a union, as `\W` is, between brackets.
  const complements: string[] = [];
  do {
    const first = readMember(scanner);
    const last = !scanner.sees("-]") && scanner.skip("-") ? readMember(scanner) : undefined;
    if (typeof first === "number" && typeof last !== "string" && (last ?? first) >= first) {
      members += rangeMembers(first, last ?? first, mode);
    } else if (typeof first === "number" || last !== undefined) scanner.fail("bad character range");
    else if (first >= "a") members += categoryMembers(first, mode);
    else complements.push(`[^${categoryMembers(first.toLowerCase(), mode)}]`);
  } while (!scanner.skip("]"));
  if (complements.length === 0) return `[${isNegated ? "^" : ""}${members}]`;
  return `(?:(?${isNegated ? "!" : "="}[${members}]|${complements.join("|")})[^])`;
}

/** A code point, or the letter of a category. */
function readMember(scanner: Scanner): number | string {
  if (scanner.isDone) scanner.fail("unterminated character set");
  if (!scanner.skip("\\")) return scanner.next().codePointAt(0) ?? 0;
  return scanner.take(/[dswDSW]/y)?.[0] ?? readEscapedCharacter(scanner, /[0-7]{1,3}/y).codePointAt(0) ?? 0;
}

/** Both cases are spelt out, since JavaScript's flag cannot be set for a part of a pattern and folds differently. */
function rangeMembers(first: number, last: number, mode: CharacterMode): string {
  const range = first === last ? spell(first) : `${spell(first)}-${spell(last)}`;
  if (!mode.ignoresCase) return range;
  const families = mode.isAsciiOnly ? ASCII_FAMILIES : last < 0x80 ? LATIN_FAMILIES : allFamilies();
  const related = families.filter((family) => family.some((code) => code >= first && code <= last));
  return range + related.flat().map(spell).join("");
}

function spell(code: number): string {
  return `\\u{${code.toString(16)}}`;
}

const ASCII_FAMILIES = Array.from({ length: 26 }, (_, index) => [0x41 + index, 0x61 + index]);
/** Turkish i with and without a dot, the kelvin sign and the long s. */
const RELATIVES: Record<string, number[]> = { I: [0x130, 0x131], K: [0x212a], S: [0x17f] };
const LATIN_FAMILIES = ASCII_FAMILIES.map((pair) => [...pair, ...(RELATIVES[String.fromCharCode(pair[0])] ?? [])]);
const LAST_CASED = 0x1e943;
let everyFamily: number[][] | undefined;

/** The sets of characters that differ only in case. */
function allFamilies(): number[][] {
  if (everyFamily) return everyFamily;
  const byUpperCase = new Map<string, number[]>();
  for (let code = 0; code <= LAST_CASED; code++) {
    const character = String.fromCodePoint(code);
    const key = character === "İ" ? "I" : character.toLowerCase().toUpperCase();
    if (key === character && character.toLowerCase() === character) continue;
    byUpperCase.set(key, [...(byUpperCase.get(key) ?? []), code]);
  }
  everyFamily = [...byUpperCase.values()];
  return everyFamily;
}
