import { type Int, int } from "../values/numbers.js";
import { strip } from "./strings.js";
import { unicodePattern } from "./unicode.js";

const PREFIXES: Record<string, number> = { "0b": 2, "0o": 8, "0x": 16 };
const MAX_DIGITS = 4300;

/** Python's `int(text, base)`; `undefined` where that raises a ValueError. */
export function parseIntText(text: string, base = 10): Int | undefined {
  if (base === 10 && /^\d{1,15}$/.test(text)) return Number(text);
  const match = /^([-+]?)(0[box])?(\w+)$/.exec(normalize(text).toLowerCase());
  if (!match || base < 0 || base === 1 || base > 36) return undefined;
  const [, sign, prefix = "", rest] = match;
  const radix = base || (PREFIXES[prefix] ?? 10);
  const written = PREFIXES[prefix] === radix ? rest.replace(/^_/, "") : prefix + rest;
  if (/^$|^_|__|_$/.test(written) || (base === 0 && !prefix && /^0.*[1-9]/.test(written))) return undefined;
  const digits = written.replaceAll("_", "");
  if (digits.length > MAX_DIGITS && !Number.isInteger(Math.log2(radix))) return undefined;
  let total = 0n;
  for (const character of digits) {
    const digit = Number.parseInt(character, radix);
    if (Number.isNaN(digit)) return undefined;
    total = total * BigInt(radix) + BigInt(digit);
  }
  return int(sign === "-" ? -total : total);
}

/** Python's `float(text)`; `undefined` where that raises a ValueError. */
export function parseFloatText(text: string): number | undefined {
  const bare = normalize(text).replace(/(?<=\d)_(?=\d)/g, "");
  if (/^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(bare)) return Number(bare);
  if (/^[-+]?inf(?:inity)?$/i.test(bare)) return bare[0] === "-" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return /^[-+]?nan$/i.test(bare) ? Number.NaN : undefined;
}

/** Python reads the digits of every script, and skips white space except for the four ASCII separators. */
function normalize(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  if (["\x1c", "\x1d", "\x1e", "\x1f"].some((separator) => text.includes(separator))) return "";
  return strip(text).replace(unicodePattern("(?![0-9])\\p{Nd}", "g"), digitValue);
}

/** Unicode keeps each script's digits in a run from zero to nine, and some runs touch. */
function digitValue(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let start = code;
  while (unicodePattern("\\p{Nd}").test(String.fromCodePoint(start - 1))) start--;
  return String((code - start) % 10);
}
