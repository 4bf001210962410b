import { unsupported, valueError } from "../errors.js";
import { dateTimeAt, PyDate, PyDateTime } from "../values/dates.js";
import { repr } from "../values/text.js";
import { checkDate } from "./calendar.js";
import { DAYS, MONTHS, SHORTHANDS } from "./strftime.js";

const TWELVE = "1[0-2]|0?[1-9]";
const abbreviations = (names: string[]): string => names.map((name) => name.slice(0, 3)).join("|");

/** What each directive reads. Where two lengths would fit, the longer is tried first. */
const FIELDS: Record<string, string | undefined> = {
  a: abbreviations(DAYS),
  A: DAYS.join("|"),
  b: abbreviations(MONTHS),
  B: MONTHS.join("|"),
  d: "3[01]|[12]\\d|[0 ]?[1-9]",
  f: "\\d{1,6}",
  H: "2[0-3]|[01]?\\d",
  I: TWELVE,
  j: "36[0-6]|3[0-5]\\d|[12]\\d\\d|0?[1-9]\\d|0{0,2}[1-9]",
  m: TWELVE,
  M: "[0-5]?\\d",
  p: "am|pm",
  S: "6[01]|[0-5]?\\d",
  u: "[1-7]",
  w: "[0-6]",
  y: "\\d\\d",
  Y: "\\d{4}",
  z: "[-+]\\d\\d:?[0-5]\\d(?::?[0-5]\\d(?:\\.\\d{1,6})?)?|Z",
  Z: "utc|gmt",
};

/** Python's `datetime.strptime`, in the C locale. */
export function strptime(text: string, format: string): PyDateTime {
  const found = patternFor(format).exec(text);
  if (found?.[0] !== text || found.groups?.z === "z") {
    throw valueError(`the time ${repr(text)} does not have the format ${repr(format)}`);
  }
  const fields = found.groups ?? {};
  if (fields.z && fields.Z) throw unsupported("reading both the name and the offset of a time zone");
  const given: Record<string, number> = {};
  for (const [letter, field] of Object.entries(fields)) {
    const number = Number(field);
    if (letter === "y") given.Y = number + (number < 69 ? 2000 : 1900);
    else if (letter === "I") given.H = (number % 12) + (fields.p?.toLowerCase() === "pm" ? 12 : 0);
    else if (letter === "f") given.f = Number(field.padEnd(6, "0"));
    else if (letter === "b" || letter === "B") given.m = monthNamed(field);
    else given[letter] = number;
  }
  const { Y = 1900, m = 1, d = 1, H, M, S, f, j } = given;
  const { year, month, day } = j
    ? dateTimeAt(checkDate(new PyDate(Y, 1, 1)).instant() + BigInt(j - 1) * 86_400_000_000n, null)
    : new PyDate(Y, m, d);
  return checkDate(new PyDateTime(year, month, day, H, M, S, f, fields.z ? offsetOf(fields.z) : null));
}

function patternFor(format: string): RegExp {
  const seen = new Set<string>();
  const source = format
    .replace(/%./g, (directive) => ("cxX".includes(directive[1]) ? SHORTHANDS[directive[1]] : directive))
    .replace(/%(.?)|\s+|[^\w]/gs, (whole, letter?: string) => {
      if (letter === undefined) return /\s/.test(whole) ? "\\s+" : `\\${whole}`;
      if (letter === "%") return "%";
      if (!FIELDS[letter]) throw unsupported(`reading the date format '${whole}'`);
      if (seen.has(letter)) throw valueError(`the date format has '${whole}' twice`);
      seen.add(letter);
      return `(?<${letter}>${FIELDS[letter]})`;
    });
  return new RegExp(`^${source}`, "i");
}

function monthNamed(name: string): number {
  return 1 + MONTHS.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase()));
}

function offsetOf(zone: string): number {
  if (zone.replace(":", "").length > 5) throw unsupported("a time zone's offset with seconds");
  const minutes = zone === "Z" ? 0 : Number(zone.slice(1, 3)) * 60 + Number(zone.slice(-2));
  return zone[0] === "-" ? 0 - minutes : minutes;
}
