import type * as Crypto from "node:crypto";
import {
  type Builtin,
  Bytes,
  decode,
  decodeBase64,
  dumpYaml,
  encode,
  type Keywords,
  loadAllYaml,
  loadYaml,
  PyDate,
  PySet,
  pythonError,
  readJson,
  repr,
  requireDefined,
  textOf,
  toList,
  toText,
  truthy,
  tuple,
  type Value,
  writeJson,
  YamlError,
} from "../../../python/index.js";
import { asText, filterError, isListLike, plugin } from "./plugin.js";

export const encodingFilters: Builtin[] = [
  plugin("to_json(a, **kwargs)", toJson),
  plugin(
    "to_nice_json(a, indent?, sort_keys?, **kwargs)",
    (value: Value, indent: Value = 4, sortsKeys: Value = true, options: Keywords) =>
      toJson(
        value,
        new Map([...options, ["indent", indent], ["sort_keys", sortsKeys], ["separators", tuple([",", ": "])]]),
      ),
  ),
  plugin("from_json(a)", (text: Value) => readJson(text instanceof Bytes ? asText(text) : toText(text, "JSON"))),
  plugin("to_yaml(a, *args, **kwargs)", (value: Value, _ignored: Value[], options: Keywords) =>
    dumpYaml(value, options),
  ),
  plugin(
    "to_nice_yaml(a, indent?, *args, **kwargs)",
    (value: Value, indent: Value = 4, _ignored: Value[], options: Keywords) =>
      dumpYaml(value, new Map([["default_flow_style", false], ...options, ["indent", indent]])),
  ),
  plugin("from_yaml(data)", (data: Value) => readYaml(data, (text) => loadYaml(text).value)),
  plugin("from_yaml_all(data)", (data: Value) =>
    readYaml(data ?? "", (text) => loadAllYaml(text).map(({ value }) => value)),
  ),

  plugin(
    "b64encode(string, encoding?, urlsafe?)",
    (value: Value, encoding: Value = "utf-8", isForUrl: Value = false) => {
      const text = asBytes(value, toText(encoding, "the encoding")).toString("base64");
      return truthy(isForUrl) ? text.replaceAll("+", "-").replaceAll("/", "_") : text;
    },
  ),
  plugin(
    "b64decode(string, encoding?, urlsafe?)",
    (value: Value, encoding: Value = "utf-8", isForUrl: Value = false) => {
      const text = truthy(isForUrl) ? asText(value).replaceAll("-", "+").replaceAll("_", "/") : asText(value);
      return decode(decodeBase64(text), toText(encoding, "the encoding"));
    },
  ),
  plugin("hash(data, hashtype?)", (value: Value, name: Value = "sha1") =>
    digest(asBytes(value), toText(name, "hashtype")),
  ),
  plugin("md5(data)", (value: Value) => digest(asBytes(value), "md5")),
  plugin("sha1(data)", (value: Value) => digest(asBytes(value), "sha1")),
  plugin("to_uuid(string, namespace?)", toUuid),
];

function toJson(value: Value, options: Keywords): string {
  const known = [...options].filter(([name]) => name !== "vault_to_text" && name !== "preprocess_unsafe");
  return writeJson(value, new Map(known), (other) => {
    requireDefined(other);
    if (other instanceof PyDate) return other.isoformat();
    return isListLike(other) || other instanceof PySet ? toList(other) : undefined;
  });
}

/** What is not text is taken to be parsed already. */
function readYaml(data: Value, load: (text: string) => Value): Value {
  const text = textOf(data);
  try {
    return text === undefined ? data : load(text);
  } catch (error) {
    throw error instanceof YamlError ? pythonError("YAMLError", `invalid YAML at ${error.message}`) : error;
  }
}

function asBytes(value: Value, encoding?: string): Buffer {
  return value instanceof Bytes ? value.data : encode(asText(value), encoding);
}

const DIGESTS = /^(?:md5|sha(?:1|224|256|384|512|512-224|512-256)|sha3-(?:224|256|384|512)|blake2[bs]|ripemd160|sm3)$/;

function digest(data: Buffer, hashtype: string): string {
  const name = hashtype.toLowerCase().replace("_", "-").replace("sha-", "sha");
  if (!DIGESTS.test(name)) throw filterError(`unsupported hash type ${repr(hashtype)}`);
  const { createHash } = require("node:crypto") as typeof Crypto;
  return createHash(name.replace("blake2b", "blake2b512").replace("blake2s", "blake2s256")).update(data).digest("hex");
}

/** A UUID of version 5, in Ansible's own namespace unless another is given. */
function toUuid(value: Value, namespace: Value = "361e6d51-faec-444a-9079-341386da8e2e"): string {
  const prefix = toText(namespace, "the namespace").replace(/^urn:uuid:|[-{}]/g, "");
  if (!/^[\da-f]{32}$/i.test(prefix)) throw filterError("the namespace must be a UUID");
  const hex = digest(Buffer.concat([Buffer.from(prefix, "hex"), asBytes(value)]), "sha1");
  const variant = ((Number.parseInt(hex[16], 16) & 3) | 8).toString(16);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-5${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}
