import { toOptionalText, toText } from "../builtins/arguments.js";
import { Bytes, encode } from "../builtins/bytes.js";
import { capitalize, caseFold, isLower, isTitle, isUpper, swapCase, title } from "../builtins/case.js";
import * as strings from "../builtins/strings.js";
import { keyError, subscript } from "../builtins/subscript.js";
import { isAscii, unicodePattern } from "../builtins/unicode.js";
import { typeError, valueError } from "../errors.js";
import { formatFields } from "../format/fields.js";
import { type Builtin, builtin, contextual, type Keywords, type Runtime } from "../values/callable.js";
import { Dict } from "../values/dict.js";
import { type Markup, textOf } from "../values/markup.js";
import { isInt, toIndex } from "../values/numbers.js";
import { Tuple, tuple, type Value } from "../values/object.js";
import { toList } from "../values/protocols.js";
import { sliceBounds } from "../values/sequences.js";
import { countCodePoints, WHITESPACE } from "../values/text.js";

/** Digits that are not decimal, such as superscripts and circled ones. JavaScript has no property for them. */
const OTHER_DIGITS =
  "²³¹፩-፱᧚⁰⁴-⁹₀-₉①-⑨⑴-⑼⒈-⒐⓪⓵-⓽⓿❶-❾➀-➈➊-➒\\u{10a40}-\\u{10a43}\\u{10e60}-\\u{10e68}\\u{11052}-\\u{1105a}\\u{1f100}-\\u{1f10a}";
/** The Han characters that have a numeric value. */
const HAN_NUMERALS = [
  "㐅㒃㠪㭍一七万三九二五亖亿什仟仨伍佰億兆兩八六十千卄卅卌叁参參叄四壱壹",
  "幺廾廿弌弍弎弐拾捌柒漆玖百肆萬貮貳贰阡陆陌陸零",
  "\\u{f96b}\\u{f973}\\u{f978}\\u{f9b2}\\u{f9d1}\\u{f9d3}\\u{f9fd}",
  "\\u{20001}\\u{20064}\\u{200e2}\\u{20121}\\u{2092a}\\u{20983}\\u{2098c}\\u{2099c}",
  "\\u{20aea}\\u{20afd}\\u{20b19}\\u{22390}\\u{22998}\\u{23b1b}\\u{2626d}\\u{2f890}",
].join("");

/** `split` is a filter of Ansible's too. */
export function splitText(self: string, separator?: Value, limit: Value = -1): string[] {
  return strings.split(self, toOptionalText(separator, "the separator"), toIndex(limit));
}

/** The methods of str that fill fields, and that Markup shares as they are. */
export const formatMethods: Builtin[] = [
  contextual(
    "format(self, /, *args, **kwargs)",
    (runtime: Runtime, self: string | Markup, args: Value[], named: Keywords) =>
      formatFields(runtime, self, args, (name) => {
        if (!named.has(name)) throw keyError(name);
        return named.get(name) ?? null;
      }),
  ),
  contextual("format_map(self, mapping, /)", (runtime: Runtime, self: string | Markup, mapping: Value) =>
    formatFields(runtime, self, undefined, (name) => subscript(mapping, name)),
  ),
];

/** The other methods of str. */
export const textMethods: Builtin[] = [
  builtin("upper(self)", (self: string) => self.toUpperCase()),
  builtin("lower(self)", (self: string) => self.toLowerCase()),
  builtin("capitalize(self)", capitalize),
  builtin("title(self)", title),
  builtin("swapcase(self)", swapCase),
  builtin("casefold(self)", caseFold),

  builtin("islower(self)", isLower),
  builtin("isupper(self)", isUpper),
  builtin("istitle(self)", isTitle),
  builtin("isascii(self)", isAscii),
  classTest("isalnum", "[\\p{L}\\p{N}]+"),
  classTest("isalpha", "\\p{L}+"),
  classTest("isdecimal", "\\p{Nd}+"),
  classTest("isdigit", `[\\p{Nd}${OTHER_DIGITS}]+`),
  classTest("isnumeric", `[\\p{N}${HAN_NUMERALS}]+`),
  classTest("isidentifier", "[\\p{XID_Start}_]\\p{XID_Continue}*"),
  classTest("isprintable", "(?: |[^\\p{C}\\p{Z}])*"),
  classTest("isspace", `[${WHITESPACE}]+`),

  builtin("split(self, /, sep?, maxsplit?)", splitText),
  builtin("rsplit(self, /, sep?, maxsplit?)", (self: string, separator?: Value, limit: Value = -1) =>
    strings.splitFromRight(self, toOptionalText(separator, "the separator"), toIndex(limit)),
  ),
  builtin("splitlines(self, /, keepends?)", (self: string, keepEnds: Value = false) =>
    strings.splitLines(self, toIndex(keepEnds) !== 0),
  ),
  builtin("partition(self, sep, /)", (self: string, separator: Value) => partition(self, separator, false)),
  builtin("rpartition(self, sep, /)", (self: string, separator: Value) => partition(self, separator, true)),
  builtin("join(self, iterable, /)", (self: string, items: Value) =>
    toList(items)
      .map((item) => toText(item, "each joined item"))
      .join(self),
  ),

  ...searches("find", "index", (text, part) => text.indexOf(part)),
  ...searches("rfind", "rindex", (text, part) => text.lastIndexOf(part)),
  builtin("count(self, sub, start?, end?, /)", (self: string, part: Value, start?: Value, end?: Value) => {
    const wanted = toText(part, "the text to count");
    const window = windowOf(self, start, end);
    return window ? strings.countOccurrences(window.text, wanted) : 0;
  }),
  affixTest("startswith", (text, affix) => text.startsWith(affix)),
  affixTest("endswith", (text, affix) => text.endsWith(affix)),

  stripper("strip", "both"),
  stripper("lstrip", "left"),
  stripper("rstrip", "right"),
  builtin("removeprefix(self, prefix, /)", (self: string, value: Value) => {
    const prefix = toText(value, "the prefix");
    return self.startsWith(prefix) ? self.slice(prefix.length) : self;
  }),
  builtin("removesuffix(self, suffix, /)", (self: string, value: Value) => {
    const suffix = toText(value, "the suffix");
    return self.endsWith(suffix) ? self.slice(0, self.length - suffix.length) : self;
  }),
  padder("center", strings.center),
  padder("ljust", (text, width, fill) => strings.pad(text, width, "<", fill)),
  padder("rjust", (text, width, fill) => strings.pad(text, width, ">", fill)),
  builtin("zfill(self, width, /)", (self: string, width: Value) => {
    const sign = /^[-+]/.test(self) ? self[0] : "";
    return sign + strings.pad(self.slice(sign.length), toIndex(width) - sign.length, ">", "0");
  }),
  builtin("expandtabs(self, /, tabsize?)", (self: string, size: Value = 8) => expandTabs(self, toIndex(size))),
  builtin("replace(self, old, new, count?, /)", (self: string, old: Value, replacement: Value, limit: Value = -1) =>
    strings.replace(self, toText(old, "the old text"), toText(replacement, "the new text"), toIndex(limit)),
  ),
  builtin("translate(self, table, /)", translate),
  builtin("maketrans(self, x, y?, z?, /)", makeTranslation),
  builtin(
    "encode(self, /, encoding?, errors?)",
    (self: string, encoding: Value = "utf-8", errors: Value = "strict") => {
      return new Bytes(encode(self, toText(encoding, "the encoding"), toText(errors, "errors")));
    },
  ),
];

function classTest(name: string, pattern: string): Builtin {
  const whole = `^${pattern}$`;
  return builtin(`${name}(self)`, (self: string) => unicodePattern(whole).test(self));
}

function stripper(name: string, side: "both" | "left" | "right"): Builtin {
  return builtin(`${name}(self, chars?, /)`, (self: string, characters?: Value) =>
    strings.strip(self, toOptionalText(characters, "the characters to strip"), side),
  );
}

function padder(name: string, padText: (text: string, width: number, fill: string) => string): Builtin {
  return builtin(`${name}(self, width, fillchar?, /)`, (self: string, width: Value, character: Value = " ") => {
    const fill = toText(character, "the fill character");
    if (countCodePoints(fill) !== 1) throw typeError("the fill character must be exactly one character long");
    return padText(self, toIndex(width), fill);
  });
}

/** The method that gives -1 for text that is absent, and its twin that raises. */
function searches(lenient: string, strict: string, search: (text: string, part: string) => number): Builtin[] {
  return [lenient, strict].map((name) =>
    builtin(`${name}(self, sub, start?, end?, /)`, (self: string, part: Value, start?: Value, end?: Value) => {
      const wanted = toText(part, "the text to find");
      const window = windowOf(self, start, end);
      const found = window ? search(window.text, wanted) : -1;
      if (window && found >= 0) return window.offset + countCodePoints(window.text.slice(0, found));
      if (name === strict) throw valueError("substring not found");
      return -1;
    }),
  );
}

function affixTest(name: string, holds: (text: string, affix: string) => boolean): Builtin {
  const role = `the argument of ${name}, or each item of a tuple there,`;
  return builtin(`${name}(self, affix, start?, end?, /)`, (self: string, affix: Value, start?: Value, end?: Value) => {
    if (typeof affix === "string" && start === undefined) return holds(self, affix);
    const window = windowOf(self, start, end);
    return (affix instanceof Tuple ? affix : [affix]).some((each) => {
      const text = toText(each, role);
      return window !== undefined && holds(window.text, text);
    });
  });
}

/** `text[start:end]`, or `undefined` if it starts after its end, where not even the empty text is found. */
function windowOf(text: string, start: Value = null, end: Value = null): { text: string; offset: number } | undefined {
  if (start === null && end === null) return { text, offset: 0 };
  const length = countCodePoints(text);
  const [from, to] = sliceBounds(length, start, end, null);
  return from > to || Number(start) > length ? undefined : { text: strings.sliceText(text, from, to), offset: from };
}

function partition(self: string, value: Value, fromRight: boolean): Tuple {
  const separator = toText(value, "the separator");
  if (separator === "") throw valueError("empty separator");
  const at = fromRight ? self.lastIndexOf(separator) : self.indexOf(separator);
  if (at < 0) return tuple(fromRight ? ["", "", self] : [self, "", ""]);
  return tuple([self.slice(0, at), separator, self.slice(at + separator.length)]);
}

function expandTabs(text: string, size: number): string {
  return text.replace(/([^\t\r\n]*)(\t?)/g, (_, before: string, tab: string) =>
    tab && size > 0 ? before + strings.repeat(" ", size - (countCodePoints(before) % size)) : before,
  );
}

function translate(self: string, table: Value): string {
  return Array.from(self, (character) => {
    const code = character.codePointAt(0) ?? 0;
    const found = table instanceof Dict ? table.get(code) : toList(table)[code];
    if (found === undefined || found === null) return found === null ? "" : character;
    if (!isInt(found) && typeof found !== "boolean") return toText(found, "a translation that is no int or None");
    if (Number(found) < 0 || Number(found) > 0x10ffff) throw valueError("character mapping must be in range(0x110000)");
    return String.fromCodePoint(Number(found));
  }).join("");
}

function makeTranslation(_self: string, from: Value, to?: Value, dropped: Value = ""): Dict {
  if (to === undefined) {
    if (!(from instanceof Dict)) throw typeError("the only argument of maketrans must be a dict");
    return new Dict(from.entries().map(([key, value]) => [toTranslationKey(key), value]));
  }
  const [keys, values, unwanted] = [from, to, dropped].map((text) => codesOf(toText(text, "each argument")));
  if (keys.length !== values.length) throw valueError("the first two maketrans arguments must have equal length");
  const table = new Dict(keys.map((key, index) => [key, values[index]]));
  for (const key of unwanted) table.set(key, null);
  return table;
}

function toTranslationKey(key: Value): Value {
  if (textOf(key) === undefined && (isInt(key) || typeof key === "boolean")) return key;
  const codes = codesOf(toText(key, "a key that is no int"));
  if (codes.length !== 1) throw valueError("string keys in a translation table must be of length 1");
  return codes[0];
}

function codesOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? 0);
}
