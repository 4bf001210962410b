import { decodeBase64 } from "../builtins/base64.js";
import { Bytes } from "../builtins/bytes.js";
import { checkDate } from "../builtins/calendar.js";
import { parseFloatText, parseIntText } from "../builtins/parse-number.js";
import { valueError } from "../errors.js";
import { PyDate, PyDateTime } from "../values/dates.js";
import { float, int } from "../values/numbers.js";
import type { Value } from "../values/object.js";

/** The type that PyYAML gives unquoted text, by the last part of its tag: `int`, `bool`, `str`… */
export function implicitType(text: string): string {
  if (/^[-+.\d]/.test(text)) {
    return INTEGER.test(text)
      ? "int"
      : FLOAT.test(text)
        ? "float"
        : IMPLICIT_TIMESTAMP.test(text)
          ? "timestamp"
          : "str";
  }
  return (text.length <= 5 && WORDS.get(text)) || "str";
}

/** The value of unquoted text: `yes` is true, `0644` is 420, `1e3` is text. Throws on a date that does not exist. */
export function resolvePlain(text: string): Value {
  return constructScalar(implicitType(text), text) ?? (WORDS.get(text) === "null" ? null : text);
}

/** The value of text of a given type; `undefined` if no scalar has that type. Throws if the text does not fit. */
export function constructScalar(type: string, text: string): Value | undefined {
  if (type === "str") return text;
  if (type === "null") return null;
  if (type === "binary") return new Bytes(decodeBase64(text));
  const read = READERS.get(type);
  if (!read) return undefined;
  const value = read(text);
  if (value === undefined) throw valueError(`this is not a valid ${type}`);
  return value;
}

const INTEGER = /^[-+]?(?:0|[1-9][\d_]*(?::[0-5]?\d)*|0[0-7_]+|0b[01_]+|0x[\da-fA-F_]+)$/;
const FLOAT =
  /^(?:(?:[-+]?\d[\d_]*\.|\.\d)[\d_]*(?:[eE][-+]\d+)?|[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const TIME = String.raw`(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.(\d*))?(?:[ \t]*(Z|([-+])(\d\d?)(?::(\d\d))?))?`;
const IMPLICIT_TIMESTAMP = new RegExp(String.raw`^\d{4}-(?:\d\d-\d\d|\d\d?-\d\d?${TIME})$`);
const TIMESTAMP = new RegExp(String.raw`^(\d{4})-(\d\d?)-(\d\d?)(?:${TIME})?$`);

const WORDS = new Map([
  ...["yes", "no", "true", "false", "on", "off"].flatMap((word) => spellings(word, "bool")),
  ...spellings("null", "null"),
  ["~", "null"],
  ["", "null"],
  ["<<", "merge"],
  ["=", "value"],
]);

function spellings(word: string, type: string): [string, string][] {
  return [word, word.toUpperCase(), word[0].toUpperCase() + word.slice(1)].map((spelling) => [spelling, type]);
}

const READERS = new Map<string, (text: string) => Value | undefined>([
  ["bool", readBoolean],
  ["int", readInteger],
  ["float", readFloat],
  ["timestamp", readTimestamp],
]);

function readBoolean(text: string): Value | undefined {
  const word = text.toLowerCase();
  return WORDS.get(word) === "bool" ? word === "yes" || word === "true" || word === "on" : undefined;
}

const MAX_PLACES = 2000;

function readInteger(text: string): Value | undefined {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  const [negative, digits] = splitSign(text);
  const base = digits.startsWith("0b") ? 2 : digits.startsWith("0x") ? 16 : digits.startsWith("0") ? 8 : 10;
  let total = 0n;
  let places = 0;
  for (const part of base === 10 ? digits.split(":") : [digits]) {
    const place = parseIntText(part, base);
    if (place === undefined) return undefined;
    total = total * 60n + BigInt(place);
    if (++places > MAX_PLACES) throw valueError(`a number in base 60 has more than the limit of ${MAX_PLACES} places`);
  }
  return int(negative ? -total : total);
}

function readFloat(text: string): Value | undefined {
  const [negative, digits] = splitSign(text.toLowerCase());
  let total = 0;
  const parts = digits.replace(/^\.(?=inf$|nan$)/, "").split(":");
  for (const [index, part] of parts.reverse().entries()) {
    const place = parseFloatText(part);
    if (place === undefined) return undefined;
    total += place * 60 ** index;
  }
  return float(negative ? -total : total);
}

function splitSign(text: string): [negative: boolean, digits: string] {
  const bare = text.replaceAll("_", "");
  return [bare.startsWith("-"), bare.replace(/^[-+]/, "")];
}

function readTimestamp(text: string): Value | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map(Number);
  if (match[4] === undefined) return checkDate(new PyDate(year, month, day));
  const [fraction = "", zone, sign, hours = "0", minutes = "0"] = match.slice(7);
  const distance = Number(hours) * 60 + Number(minutes);
  const offset = zone === undefined ? null : sign === "-" ? 0 - distance : distance;
  const microsecond = Number(fraction.slice(0, 6).padEnd(6, "0"));
  return checkDate(new PyDateTime(year, month, day, hour, minute, second, microsecond, offset));
}
