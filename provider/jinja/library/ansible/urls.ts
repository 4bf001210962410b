import type * as Net from "node:net";
import {
  type Builtin,
  builtin,
  compareText,
  contains,
  Dict,
  repr,
  subscript,
  textOf,
  toText,
  truthy,
  type Value,
  valueError,
} from "../../../python/index.js";
import { filterError, plugin } from "./plugin.js";

type Url = Record<"scheme" | "netloc" | "path" | "query" | "fragment", string>;

export const urlFilters: Builtin[] = [
  plugin("urlsplit(value, query?, alias?)", (value: Value, wanted: Value = "") => {
    const url = splitUrl(toText(value, "a URL"));
    if (!url) throw valueError("the host in this URL is not valid");
    const parts = new Dict(
      Object.entries({ ...url, ...splitAuthority(url.netloc) }).sort(([a], [b]) => compareText(a, b)),
    );
    if (!truthy(wanted)) return parts;
    if (!parts.has(wanted)) throw filterError(`a URL has no part ${repr(wanted)}; it has ${parts.keys().join(", ")}`);
    return subscript(parts, wanted);
  }),
  plugin("urldecode(string)", (value: Value) =>
    toText(value, "a value to decode")
      .replaceAll("+", " ")
      .replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString()),
  ),
];

export const urlTests: Builtin[] = [
  builtin("uri(value, schemes?)", (value: Value, schemes?: Value) => withScheme(value, schemes) !== undefined),
  builtin("urn(value)", (value: Value) => withScheme(value, ["urn"]) !== undefined),
  builtin("url(value, schemes?)", (value: Value, schemes?: Value) => {
    const url = withScheme(value, schemes);
    return url !== undefined && (url.netloc !== "" || url.scheme === "file");
  }),
];

/** Python's `urlparse` takes any false value for an empty URL. */
function withScheme(value: Value, schemes: Value = null): Url | undefined {
  const text = truthy(value) ? textOf(value) : "";
  const url = text === undefined ? undefined : splitUrl(text);
  return url && (!truthy(schemes) || contains(schemes, url.scheme)) ? url : undefined;
}

/** Python's `urlsplit`, which unlike Node's `URL` changes nothing and accepts nearly anything. */
function splitUrl(text: string): Url | undefined {
  const bare = text.replace(/^[\0- ]+|[\t\r\n]/g, "");
  const [, scheme = "", netloc = "", path, query = "", fragment = ""] =
    /^(?:([a-z][-+.\da-z]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is.exec(bare) as string[];
  return isValidAuthority(netloc) ? { scheme: scheme.toLowerCase(), netloc, path, query, fragment } : undefined;
}

function isValidAuthority(netloc: string): boolean {
  if (/[/?#@:]/.test(netloc.replace(/[@:]/g, "").normalize("NFKC"))) return false;
  if (netloc.includes("[") !== netloc.includes("]")) return false;
  const host = /\[([^\]]*)/.exec(netloc)?.[1];
  return (
    host === undefined ||
    /^v[\da-fA-F]+\../.test(host) ||
    (require("node:net") as typeof Net).isIPv6(host.replace(/%[^%]+$/, ""))
  );
}

function splitAuthority(netloc: string): Record<string, Value> {
  const [, username = null, password = null, place] = /^(?:([^:]*)(?::(.*))?@)?([^@]*)$/s.exec(netloc) as string[];
  const [, host, port] = (/\[([^\]]*)[^:]*:?(.*)/s.exec(place) ?? /([^:]*):?(.*)/s.exec(place)) as string[];
  if (!/^\d*$/.test(port) || Number(port) > 65535) throw valueError("the port in a URL must be from 0 to 65535");
  // The name of an interface, after a percent sign, keeps its case.
  const hostname = host.replace(/^[^%]*/, (name) => name.toLowerCase()) || null;
  return { username, password, hostname, port: port ? Number(port) : null };
}
