import { weighArgument, weighText } from "../budget.js";
import { typeError, valueError } from "../errors.js";
import { Dict } from "../values/dict.js";
import { textOf } from "../values/markup.js";
import { numeric, toIndex } from "../values/numbers.js";
import { typeName, type Value } from "../values/object.js";
import { truthy } from "../values/protocols.js";
import { compareText, repr } from "../values/text.js";
import { toText, unpackPair } from "./arguments.js";
import { sorted } from "./sorting.js";
import { repeat } from "./strings.js";

/** How values that JSON lacks become ones that it has. With it, keys become text before they are sorted. */
type JsonFallback = (value: Value) => Value | undefined;

const OPTIONS = ["indent", "separators", "sort_keys", "ensure_ascii", "allow_nan", "skipkeys", "check_circular"];

/** Python's `json.dumps(value, **options)`. */
export function writeJson(value: Value, options: ReadonlyMap<string, Value>, fallback?: JsonFallback): string {
  for (const name of options.keys()) {
    if (!OPTIONS.includes(name)) throw typeError(`JSON has no option '${name}'; it has ${OPTIONS.join(", ")}`);
  }
  return new JsonWriter(options, fallback).write(value, "\n");
}

class JsonWriter {
  private readonly indent: string | undefined;
  private readonly comma: string;
  private readonly colon: string;
  private readonly escapesUnicode: boolean;
  private readonly parents: Value[] = [];

  constructor(
    private readonly options: ReadonlyMap<string, Value>,
    private readonly fallback: JsonFallback | undefined,
  ) {
    const indent = options.get("indent") ?? null;
    const separators = options.get("separators") ?? null;
    this.indent = indent === null ? undefined : typeof indent === "string" ? indent : repeat(" ", toIndex(indent));
    const [comma, colon] = separators === null ? [indent === null ? ", " : ",", ": "] : unpackPair(separators);
    this.comma = toText(comma, "a separator");
    this.colon = toText(colon, "a separator");
    this.escapesUnicode = this.isOn("ensure_ascii", true);
  }

  /** `margin` is a line break and the indentation of the line on which the value starts. */
  write(value: Value, margin: string): string {
    const text = textOf(value);
    if (text !== undefined) return this.quote(text);
    const literal = this.literal(value);
    if (literal !== undefined) return literal;
    if (Array.isArray(value) || value instanceof Dict) return this.writeCollection(value, margin);
    const substitute = this.fallback?.(value);
    if (substitute === undefined) throw typeError(`Object of type ${typeName(value)} is not JSON serializable`);
    return this.write(substitute, margin);
  }

  private writeCollection(value: Value[] | Dict, margin: string): string {
    if (this.parents.includes(value)) throw valueError("Circular reference detected");
    this.parents.push(value);
    const inner = this.indent === undefined ? "" : margin + this.indent;
    const parts = Array.isArray(value)
      ? value.map((item) => this.write(item, inner))
      : this.entries(value).map(([key, item]) => this.quote(key) + this.colon + this.write(item, inner));
    this.parents.pop();
    const body = parts.length === 0 ? "" : inner + parts.join(this.comma + inner) + (inner && margin);
    return weighText(Array.isArray(value) ? `[${body}]` : `{${body}}`);
  }

  private entries(dict: Dict): [string, Value][] {
    const sorts = this.isOn("sort_keys", false);
    const given = dict.entries();
    if (given.every((entry): entry is [string, Value] => typeof entry[0] === "string")) {
      return sorts ? given.sort(byKey) : given;
    }
    const named: [string, Value][] = [];
    for (const [key, item] of sorts && !this.fallback ? sorted(given, ([each]) => each) : given) {
      const name = textOf(key) ?? this.literal(key);
      if (name !== undefined) named.push([name, item]);
      else if (this.fallback || !this.isOn("skipkeys", false)) {
        throw typeError(`keys must be str, int, float, bool or None, not ${typeName(key)}`);
      }
    }
    if (!this.fallback) return named;
    const distinct = [...new Map(named)];
    return sorts ? distinct.sort(byKey) : distinct;
  }

  private literal(value: Value): string | undefined {
    if (value === null || typeof value === "boolean") return String(value);
    const size = numeric(value);
    if (size === undefined) return undefined;
    if (typeof size === "bigint" || Number.isFinite(size)) return repr(value);
    if (!this.isOn("allow_nan", true)) throw valueError("Out of range float values are not JSON compliant");
    return String(size);
  }

  private quote(text: string): string {
    weighArgument(text);
    if (/^[ !#-[\]-~]*$/.test(text)) return `"${text}"`;
    const quoted = JSON.stringify(text);
    return this.escapesUnicode ? quoted.replace(/[\x7f-\uffff]/g, escapeCodeUnit) : quoted;
  }

  private isOn(name: string, byDefault: boolean): boolean {
    const value = this.options.get(name);
    return value === undefined ? byDefault : truthy(value);
  }
}

/** `\u00e9`. */
export function escapeCodeUnit(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function byKey(left: [string, Value], right: [string, Value]): number {
  return compareText(left[0], right[0]);
}
