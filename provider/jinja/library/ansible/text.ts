import {
  type Builtin,
  escapeText,
  type Keywords,
  Markup,
  repeat,
  replace,
  repr,
  sameKind,
  splitText,
  str,
  strip,
  toIndex,
  toInt,
  toText,
  truthy,
  type Value,
} from "../../../python/index.js";
import { asText, filterError, plugin } from "./plugin.js";

export const ansibleTextFilters: Builtin[] = [
  plugin("quote(a)", (value: Value) => {
    const text = asText(value ?? "");
    if (/^[\w@%+=:,./-]+$/.test(text)) return sameKind(value, text);
    // Markup, such as `tojson` gives, escapes the quotes that are added to it.
    const quotes = (marks: string): string => (value instanceof Markup && text !== "" ? escapeText(marks) : marks);
    const quoted = quotes("'") + text.replaceAll("'", quotes(`'"'"'`)) + quotes("'");
    return text === "" ? quoted : sameKind(value, quoted);
  }),
  plugin("comment(text, style?, **kwargs)", comment),
  plugin("split(text, /, sep?, maxsplit?)", (text: Value, separator?: Value, limit?: Value) =>
    splitText(toText(text, "a value to split"), separator, limit),
  ),
];

const COMMENT_STYLES = new Map<Value, { decoration: string; beginning?: string; end?: string }>([
  ["plain", { decoration: "# " }],
  ["erlang", { decoration: "% " }],
  ["c", { decoration: "// " }],
  ["cblock", { beginning: "/*", decoration: " * ", end: " */" }],
  ["xml", { beginning: "<!--", decoration: " - ", end: "-->" }],
]);

function comment(value: Value, name: Value = "plain", options: Keywords): string {
  const style = COMMENT_STYLES.get(name);
  if (!style) throw filterError(`invalid comment style ${repr(name)}; use ${[...COMMENT_STYLES.keys()].join(", ")}`);
  const option = (key: string, fallback: Value = ""): Value =>
    options.has(key) ? (options.get(key) ?? null) : fallback;
  const newline = toText(option("newline", "\n"), "newline");
  const decoration = toText(option("decoration", style.decoration), "decoration");
  const bare = strip(decoration, undefined, "right");
  const [beginning, prefix, end] = [
    option("beginning", style.beginning),
    option("prefix", bare),
    option("end", style.end),
  ];

  const lineStart = value instanceof Markup ? escapeText(newline + decoration) : newline + decoration;
  const decorated = decoration + replace(toText(value, "a comment"), newline, lineStart);
  const prefixLine = prefix === newline ? newline : str(prefix) + newline;
  return [
    truthy(beginning) ? str(beginning) + newline : "",
    truthy(prefix) ? repeat(prefixLine, Number(toInt(option("prefix_count", 1)))) : "",
    replace(decorated, decoration + newline, bare + newline),
    repeat(newline + toText(option("postfix", bare), "postfix"), toIndex(option("postfix_count", 1))),
    truthy(end) ? newline + str(end) : "",
  ].join("");
}
