// The engine's YAML is not ours: to it `0027` is 23, a date is a time, and `vars.team` in a project's file is a path.
// So this lists the forms that both read alike, and a file with any other is the engine's.
import { isMap, isScalar, isSeq, parseDocument, type Scalar } from "yaml";
import { isPlainObject } from "../../common/index.js";
import { configKey } from "../names.js";
import { readText } from "../project-files.js";
import { KEY_FIELDS } from "../stack-file.js";
import type { ConfigValues, ProjectLayout } from "../types.js";
import { shortcutsAllowed } from "./switch.js";

const UNSURE = Symbol("unsure");
const STACK_FIELDS = ["config", ...KEY_FIELDS];
const DECLARATION_FIELDS = ["value", "default", "type", "description"];
const NAME = /^(?:[\w.-]+:)?[A-Za-z][\w-]*$/;
const KEY = /^[A-Za-z][\w.:@/-]*$/;
/** A word, a path, an address or a percentage. */
const TEXT = /^(?:[A-Za-z/]|~\/|\.\.?(?:\/|$)|\d+(?:\.\d+){2,}$|\d+%$)/;
const RESERVED = /^(?:y|n|yes|no|on|off|true|false|null)$/i;
const LITERAL = /^(?:true|false|0|-?[1-9]\d{0,14})$/;
/** Directives, and characters that end a line in one version of YAML only. */
const ODD_TEXT = /^%|[^\P{Cc}\r\n]|\r(?!\n)|[\u2028\u2029\uFEFF\uFFFD]/mu;

/** A stack's configuration over the project's, from their files. Gives nothing where only the engine can tell. */
export function readConfigFiles(
  { name, file }: ProjectLayout,
  stackFile: string | undefined,
): ConfigValues | undefined {
  if (!shortcutsAllowed() || file.endsWith(".json")) return undefined;
  const [project, stack] = [file, stackFile].map(readPlainly);
  if (!isPlainObject(project) || !isPlainObject(stack)) return undefined;
  if (Object.keys(stack).some((field) => !STACK_FIELDS.includes(field))) return undefined;
  // A project's `config` that is text names the folder of the stacks' files.
  const defaults = valuesOf(name, typeof project.config === "string" ? {} : project.config, declaredValue);
  const own = valuesOf(name, stack.config, (entry) => entry);
  return defaults && own && { ...defaults, ...own };
}

function valuesOf(project: string, config: unknown = {}, read: (entry: unknown) => unknown): ConfigValues | undefined {
  if (!isPlainObject(config)) return undefined;
  const values: ConfigValues = {};
  for (const [name, entry] of Object.entries(config)) {
    const [key, value] = [configKey(project, name), read(entry)];
    if (value === undefined) continue;
    if (!NAME.test(name) || key in values || !isSure(value)) return undefined;
    values[key] = { value: typeof value === "string" ? value : asEngineJson(value) };
  }
  return values;
}

/** A value of the project's, which is bare or declared. A declaration may leave the value to each stack. */
function declaredValue(entry: unknown): unknown {
  if (!isPlainObject(entry)) return entry;
  const isKnown = Object.keys(entry).every((field) => DECLARATION_FIELDS.includes(field));
  return isKnown && !("value" in entry && "default" in entry) ? (entry.value ?? entry.default) : UNSURE;
}

function isSure(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return value !== UNSURE;
  return !("secure" in value) && Object.values(value).every(isSure);
}

/** Go escapes what HTML would mind. */
function asEngineJson(value: unknown): string {
  return JSON.stringify(value).replace(/[<>&]/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`);
}

function readPlainly(path: string | undefined): unknown {
  const text = readText(path);
  const { contents, errors, warnings } = parseDocument(text);
  if (ODD_TEXT.test(text) || errors.length + warnings.length > 0) return UNSURE;
  return contents === null ? {} : plainValue(contents);
}

/** The keys of a map come sorted, as the engine gives them: a template may loop over it. */
function plainValue(node: unknown): unknown {
  if (!(isScalar(node) || isSeq(node) || isMap(node)) || node.tag !== undefined) return UNSURE;
  if (isScalar(node)) return plainScalar(node);
  if (isSeq(node)) return node.items.map(plainValue);
  const entries = node.items.map(({ key, value }) => [plainValue(key), plainValue(value)]);
  if (!entries.every(([key]) => typeof key === "string" && KEY.test(key))) return UNSURE;
  return Object.fromEntries(entries.sort(([one], [other]) => (String(one) < String(other) ? -1 : 1)));
}

function plainScalar({ type, source = "", value }: Scalar): unknown {
  if (type === "PLAIN") {
    if (LITERAL.test(source)) return value;
    return TEXT.test(source) && !RESERVED.test(source) && !source.includes("\n") ? source : UNSURE;
  }
  const isQuoted = type === "QUOTE_SINGLE" || type === "QUOTE_DOUBLE";
  return isQuoted && !/[\p{C}\u2028\u2029]/u.test(source) ? source : UNSURE;
}
