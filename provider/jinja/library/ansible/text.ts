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
  toList,
  toText,
  truthy,
  tuple,
  type Value,
} from "../../../python/index.js";
import { asText, filterError, isListLike, plugin } from "./plugin.js";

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
  pathFilter("basename", (path) => path.slice(path.lastIndexOf("/") + 1)),
  pathFilter("dirname", (path) => {
    const head = path.slice(0, path.lastIndexOf("/") + 1);
    return strip(head, "/", "right") || head;
  }),
  plugin("splitext(path)", (value: Value) => {
    const path = toText(value, "a path");
    const dot = path.lastIndexOf(".");
    const hasExtension = dot >= 0 && /[^.]/.test(path.slice(path.lastIndexOf("/") + 1, dot));
    const parts = hasExtension ? [path.slice(0, dot), path.slice(dot)] : [path, ""];
    return tuple(parts.map((part) => sameKind(value, part)));
  }),
  plugin("normpath(path)", (path: Value) => normalizePath(toText(path, "a path"))),
  plugin("path_join(paths)", (paths: Value) => {
    const parts = (isListLike(paths) ? toList(paths) : [paths]).map((part) => toText(part, "a path"));
    if (parts.length === 0) throw filterError("path_join needs at least one path");
    return parts.reduce((path, part) =>
      part[0] === "/" ? part : /[^/]$/.test(path) ? `${path}/${part}` : path + part,
    );
  }),
];

/** Python's `os.path` differs from Node's in what it makes of empty paths and last slashes. */
function pathFilter(name: string, change: (path: string) => string): Builtin {
  return plugin(`${name}(path)`, (path: Value) => sameKind(path, change(toText(path, "a path"))));
}

function normalizePath(path: string): string {
  const root = /^\/\/(?!\/)|^\//.exec(path)?.[0] ?? "";
  const kept: string[] = [];
  for (const part of path.split("/")) {
    const goesUp = part === ".." && (root !== "" || (kept.length > 0 && kept.at(-1) !== ".."));
    if (goesUp) kept.pop();
    else if (part !== "" && part !== ".") kept.push(part);
  }
  return root + kept.join("/") || ".";
}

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
