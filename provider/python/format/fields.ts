/** Python's `str.format`. */

import { attributeError, sameKind } from "../builtins/arguments.js";
import { memoize } from "../builtins/memoize.js";
import { subscript } from "../builtins/subscript.js";
import { pythonError, valueError } from "../errors.js";
import type { Runtime } from "../values/callable.js";
import { escapeText, escapeValue, hasHtml, Markup } from "../values/markup.js";
import type { Value } from "../values/object.js";
import { repr, str } from "../values/text.js";
import { asciiRepr } from "./percent.js";
import { formatValue } from "./specification.js";

/** `{name.attribute[key]!conversion:specification}`. */
interface Field {
  name: string;
  steps: string;
  conversion?: string;
  specification: string;
}

/** Python's `str.format`. `args` is absent for `format_map`, and `named` looks a keyword up. */
export function formatFields(
  runtime: Runtime,
  format: string | Markup,
  args: Value[] | undefined,
  named: (name: string) => Value,
): Value {
  let automatic = 0;
  let isManual = false;

  const lookUp = (name: string): Value => {
    if (!/^\d*$/.test(name)) return named(name);
    const index = name === "" ? automatic++ : Number(name);
    isManual ||= name !== "";
    if (isManual && automatic > 0) throw valueError("cannot mix automatic and manual field numbering");
    if (!args) throw valueError("format string contains positional fields");
    if (index >= args.length) throw pythonError("IndexError", `replacement index ${index} is out of range`);
    return args[index];
  };

  const expand = (text: string, depth: number): string => {
    if (depth > 1) throw valueError("max string recursion exceeded");
    let result = "";
    for (const part of parse(text)) {
      if (typeof part === "string") result += part;
      else {
        const value = convert(follow(runtime, lookUp(part.name), part.steps), part.conversion);
        const specification = part.specification.includes("{")
          ? expand(part.specification, depth + 1)
          : part.specification;
        result += format instanceof Markup ? formatEscaped(value, specification) : formatValue(value, specification);
      }
    }
    return result;
  };

  return sameKind(format, expand(str(format), 0));
}

const FIELD_START = /\{([^[{}!:.]*)((?:[^[{}!:]|\[[^\]]*\])*)(?:!(.))?(?=[:}])/sy;

const parse = memoize((format: string): (string | Field)[] => {
  const parts: (string | Field)[] = [];
  const brace = /[{}]/g;
  let from = 0;
  for (let found = brace.exec(format); found; found = brace.exec(format)) {
    const at = found.index;
    if (format[at + 1] === format[at]) {
      parts.push(format.slice(from, at + 1));
      from = at + 2;
    } else {
      FIELD_START.lastIndex = at;
      const match = FIELD_START.exec(format);
      if (!match) throw valueError(`unmatched '${format[at]}' in format string; double it for a literal brace`);
      const end = findFieldEnd(format, FIELD_START.lastIndex);
      const specification = format.slice(FIELD_START.lastIndex + 1, end);
      parts.push(format.slice(from, at), { name: match[1], steps: match[2], conversion: match[3], specification });
      from = end + 1;
    }
    brace.lastIndex = from;
  }
  return [...parts, format.slice(from)];
});

function findFieldEnd(format: string, from: number): number {
  for (let at = from, depth = 1; at < format.length; at++) {
    if (format[at] === "{") depth++;
    if (format[at] === "}" && --depth === 0) return at;
  }
  throw valueError("unmatched '{' in format specification");
}

function follow(runtime: Runtime, start: Value, steps: string): Value {
  if (steps === "") return start;
  let value = start;
  for (const [, attribute, key] of steps.matchAll(/\.([^.[]+)|\[([^\]]+)\]|./gs)) {
    if (key !== undefined) {
      const index = /^\d+$/.test(key) ? Number(key) : key;
      value = runtime.isSandboxed ? runtime.getitem(value, index) : subscript(value, index);
    } else if (attribute === undefined) throw valueError("malformed attribute or index in format string");
    else {
      const found = runtime.isSandboxed ? runtime.getattr(value, attribute) : runtime.findAttribute(value, attribute);
      if (found === undefined) throw attributeError(value, attribute);
      value = found;
    }
  }
  return value;
}

function convert(value: Value, conversion: string | undefined): Value {
  if (conversion === undefined) return value;
  if (conversion === "s") return str(value);
  if (conversion === "r") return repr(value);
  if (conversion === "a") return asciiRepr(value);
  throw valueError(`unknown conversion specifier ${conversion}`);
}

function formatEscaped(value: Value, specification: string): string {
  if (!hasHtml(value)) return escapeText(formatValue(value, specification));
  if (specification !== "") throw valueError("unsupported format specification for Markup");
  // Here alone markupsafe escapes what `__html__` gives, unless that is Markup.
  return escapeValue(value.toHtml()).text;
}
