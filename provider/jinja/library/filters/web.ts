import {
  type Builtin,
  Bytes,
  builtin,
  contextual,
  Dict,
  encode,
  escapeCodeUnit,
  escapeText,
  escapeValue,
  htmlOrText,
  Markup,
  type Runtime,
  repr,
  str,
  stripTags,
  textOf,
  toDict,
  toText,
  truthy,
  tryIterate,
  Undefined,
  unpackPair,
  type Value,
  valueError,
  writeJson,
} from "../../../python/index.js";
import { urlize } from "./urlize.js";

export const webFilters: Builtin[] = [
  builtin("escape(s, /)", escapeValue),
  builtin("forceescape(value)", (value: Value) => new Markup(escapeText(htmlOrText(value)))),
  builtin("safe(value)", (value: Value) => new Markup(htmlOrText(value))),
  builtin("striptags(value)", (value: Value) => stripTags(htmlOrText(value))),
  builtin("urlencode(value)", encodeUrl),
  contextual("urlize(value, trim_url_limit?, nofollow?, target?, rel?, extra_schemes?)", urlize),
  contextual("xmlattr(d, autospace?)", writeAttributes),
  contextual("tojson(value, indent?)", toJson),
];

function encodeUrl(value: Value): string {
  const pairs = textOf(value) === undefined ? tryIterate(value) : undefined;
  if (pairs === undefined) return quote(value).replaceAll("%2F", "/");
  const entries = value instanceof Dict ? value.entries() : Array.from(pairs, unpackPair);
  return entries.map((entry) => entry.map(quote).join("=").replaceAll("%20", "+")).join("&");
}

function quote(value: Value): string {
  if (typeof value === "string" && !/[^\w.~-]/.test(value)) return value;
  const bytes = (value instanceof Bytes ? value.data : encode(str(value))).toString("latin1");
  return bytes.replace(/[^\w.~-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
}

function writeAttributes(runtime: Runtime, attributes: Value, startsWithSpace: Value = true): Value {
  const parts: string[] = [];
  for (const [name, value] of toDict(attributes)) {
    if (value === null || value instanceof Undefined) continue;
    if (/[\t-\r />=]/.test(toText(name, "an attribute's name"))) {
      throw valueError(`invalid character in attribute name: ${repr(name)}`);
    }
    parts.push(`${escapeValue(name)}="${escapeValue(value)}"`);
  }
  const text = (truthy(startsWithSpace) && parts.length > 0 ? " " : "") + parts.join(" ");
  return runtime.autoescape ? new Markup(text) : text;
}

function toJson(runtime: Runtime, value: Value, indent: Value = null): Markup {
  const policy = runtime.policy("json.dumps_kwargs");
  const options = new Map<string, Value>();
  if (policy instanceof Dict) for (const [name, setting] of policy) options.set(str(name), setting);
  if (indent !== null) options.set("indent", indent);
  const dumps = runtime.policy("json.dumps_function");
  const json = dumps === null ? writeJson(value, options) : str(runtime.call(dumps, [value], options));
  return new Markup(json.replace(/[<>&']/g, escapeCodeUnit));
}
