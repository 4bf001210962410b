import { messageOf, resolveLocal } from "../common/index.js";
import { readText } from "../config/index.js";
import type { Dialect } from "../config/types.js";
import {
  builtin,
  type Callable,
  contains,
  contextual,
  Dict,
  loadYaml,
  osPath,
  PySet,
  pythonError,
  type Runtime,
  repr,
  str,
  TemplateRuntimeError,
  textOf,
  typeError,
  typeName,
  Undefined,
  UndefinedError,
  type Value,
  YamlError,
} from "../python/index.js";
import { seeingLocals, variableAt } from "./engine.js";
import { getOutput, lookUp } from "./outside.js";
import { secretVariable } from "./secrets.js";
import type { Surroundings } from "./surroundings.js";

/** tmpl's functions, and `secret`. */
export function templateFunctions(around: Surroundings, dialect: Dialect = "tmpl"): Record<string, Callable> {
  const functions = [
    ...pureFunctions,
    builtin("get_host(ip)", (ip: Value) => lookUp("reverse", text(ip), around)),
    builtin("get_ip(host)", (host: Value) => lookUp("lookUp", text(host), around)),
    builtin("get_output(cmd)", (command: Value) => getOutput(text(command), around)),
    builtin("print(value|message)", (value: Value) => {
      around.print(str(value));
      return dialect === "mkdot" ? "" : null;
    }),
    builtin("read_file(path)", (path: Value) => readFile(resolveLocal(around.baseDir, text(path)))),
    builtin("secret(name)", (name: Value) => readSecret(text(name), around)),
  ];
  return {
    ...Object.fromEntries(functions.map((one) => [one.name, one])),
    get: seeingLocals(contextual("get(name|variable)", get)),
    require: seeingLocals(contextual("require(*names)", requireNames)),
  };
}

const pureFunctions = [
  builtin("domain_join(*parts)", (parts: Value[]) =>
    parts.map((part) => text(part).replace(/^\.+|\.+$/g, "")).join("."),
  ),
  builtin("env(name|var, default?)", (name: Value, fallback: Value = null) =>
    Object.hasOwn(process.env, text(name)) ? (process.env[text(name)] as string) : fallback,
  ),
  builtin("file_ext(p|path)", (path: Value) => osPath.basename(text(path)).split(".").slice(1).join(".")),
  builtin("file_name(p|path)", (path: Value) => osPath.basename(text(path)).split(".")[0]),
  builtin("parse_yaml(text|yaml_str)", parseYaml),
  builtin("path_basename(p|path)", (path: Value) => osPath.basename(text(path))),
  builtin("path_dirname(p|path)", (path: Value) => osPath.dirname(text(path))),
  builtin("path_join(a, *p)", (first: Value, rest: Value[]) => osPath.join(text(first), rest.map(text))),
  builtin("raise(message)", (message: Value) => {
    throw new TemplateRuntimeError(str(message));
  }),
];

function get(runtime: Runtime, name: Value): Value {
  const value = typeof name === "string" ? variableAt(runtime, name) : undefined;
  return value === undefined ? runtime.undefined({ name }) : value;
}

function requireNames(runtime: Runtime, names: Value[]): string {
  const missing = names
    .map(text)
    .filter((name) => !isDefined(runtime, name.split("."), (first) => variableAt(runtime, first)));
  if (missing.length > 0) throw new UndefinedError(`required, but not defined: ${missing.map(repr).join(", ")}`);
  return "";
}

/** A key may have dots of its own, so each way to divide the name is tried. */
function isDefined(runtime: Runtime, parts: string[], find: (key: string) => Value | undefined): boolean {
  return parts.some((_part, index) => {
    const value = find(parts.slice(0, index + 1).join("."));
    if (value === undefined || value instanceof Undefined) return false;
    const rest = parts.slice(index + 1);
    const isMember = (Array.isArray(value) || value instanceof PySet) && contains(value, rest.join("."));
    return rest.length === 0 || isMember || isDefined(runtime, rest, (key) => partOf(runtime, value, key));
  });
}

function partOf(runtime: Runtime, value: Value, key: string): Value | undefined {
  const item = /^\d+$/.test(key) && !(value instanceof Dict && value.has(key)) ? Number(key) : key;
  // The methods of data, such as `items`, are no keys of it.
  if (value instanceof Dict) return value.get(item);
  const isData = typeof value !== "object" || Array.isArray(value);
  return isData && item === key ? undefined : runtime.getitem(value, item);
}

function parseYaml(source: Value): Value {
  try {
    return loadYaml(text(source)).value;
  } catch (error) {
    throw error instanceof YamlError ? pythonError("YAMLError", `parse_yaml: ${error.message}`) : error;
  }
}

/** Python reads text with every kind of line end turned into a newline. */
function readFile(path: string): string {
  try {
    return readText(path).replace(/\r\n?/g, "\n");
  } catch (error) {
    throw pythonError("OSError", `read_file: ${messageOf(error)}`);
  }
}

function readSecret(name: string, around: Surroundings): string {
  const secret = around.secrets.lookUp(name);
  if (secret === undefined) {
    const variable = around.file.show(name) === name ? secretVariable(name) : secretVariable("name");
    throw new UndefinedError(
      `the secret ${repr(name)} is not set: set it in the stack with --secret, or as ${variable}`,
    );
  }
  around.file.isSecret = true;
  return secret;
}

function text(value: Value): string {
  if (value instanceof Undefined) value.fail();
  const found = textOf(value);
  if (found === undefined) throw typeError(`expected a string, not '${typeName(value)}'`);
  return found;
}
