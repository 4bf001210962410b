import {
  type Builtin,
  builtin,
  compilePattern,
  equals,
  type Keywords,
  type Pattern,
  repr,
  sameKind,
  toIndex,
  toText,
  truthy,
  tuple,
  type Value,
} from "../../../python/index.js";
import { asText, filterError, plugin } from "./plugin.js";

export const regexFilters: Builtin[] = [
  plugin("regex_replace(value, pattern?, replacement?, ignorecase?, multiline?, count?, mandatory_count?)", replace),
  plugin("regex_search(value, regex, *args, **kwargs)", search),
  plugin("regex_findall(value, regex, multiline?, ignorecase?)", findAll),
  plugin("regex_escape(string, re_type?)", (value: Value, dialect: Value = "python") => {
    if (equals(dialect, "python"))
      return sameKind(value, asText(value).replace(/[()[\]{}?*+\-|^$\\.&~#\t-\r ]/g, "\\$&"));
    if (equals(dialect, "posix_basic")) return asText(value).replace(/[[\].^$*\\]/g, "\\$&");
    throw filterError(`re_type must be 'python' or 'posix_basic', not ${repr(dialect)}`);
  }),
];

export const regexTests: Builtin[] = [
  builtin("regex(value, pattern?, ignorecase?, multiline?, match_type?)", matches),
  ...["match", "search"].map((kind) =>
    builtin(
      `${kind}(value, pattern?, ignorecase?, multiline?)`,
      (value: Value, pattern?: Value, ignoresCase?: Value, isMultiline?: Value) =>
        matches(value, pattern, ignoresCase, isMultiline, kind),
    ),
  ),
];

function compile(text: string, source: Value = "", ignoresCase: Value = false, isMultiline: Value = false): Pattern {
  const flags = (truthy(ignoresCase) ? "i" : "") + (truthy(isMultiline) ? "m" : "");
  return compilePattern(toText(source, "a regular expression"), flags, text);
}

function matches(
  value: Value,
  source?: Value,
  ignoresCase?: Value,
  isMultiline?: Value,
  kind: Value = "search",
): boolean {
  if (kind !== "search" && kind !== "match" && kind !== "fullmatch") {
    throw filterError("match_type must be 'search', 'match' or 'fullmatch'");
  }
  const text = asText(value);
  return compile(text, source, ignoresCase, isMultiline)[kind](text) !== null;
}

function replace(
  value: Value,
  source?: Value,
  replacement: Value = "",
  ignoresCase?: Value,
  isMultiline?: Value,
  limit: Value = 0,
  required: Value = 0,
): string {
  const text = asText(value);
  const pattern = compile(text, source, ignoresCase, isMultiline);
  const [result, count] = pattern.replace(text, toText(replacement, "the replacement"), toIndex(limit));
  if (truthy(required) && !equals(required, count)) {
    throw filterError(`the pattern should match ${repr(required)} times, but matches ${count} times`);
  }
  return result;
}

function search(value: Value, source: Value, references: Value[], options: Keywords): Value {
  const text = asText(value);
  const groups = references.map((reference) => {
    const parts = /^\\(?:g<(\S+)>|(\d+))/.exec(toText(reference, "a group reference"));
    if (!parts) throw filterError("a group reference must look like '\\\\1' or '\\\\g<name>'");
    return parts[1] ?? Number(parts[2]);
  });
  const pattern = compile(text, source, options.get("ignorecase"), options.get("multiline"));
  const match = pattern.search(text);
  if (!match) return null;
  return groups.length === 0 ? match[0] : groups.map((group) => pattern.group(match, group));
}

function findAll(value: Value, source: Value, isMultiline?: Value, ignoresCase?: Value): Value {
  const text = asText(value);
  const pattern = compile(text, source, ignoresCase, isMultiline);
  return Array.from(pattern.finditer(text), (match) => {
    const groups = Array.from({ length: pattern.groupCount }, (_, index) => pattern.group(match, index + 1) ?? "");
    return groups.length > 1 ? tuple(groups) : (groups[0] ?? match[0]);
  });
}
