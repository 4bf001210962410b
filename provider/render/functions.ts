import { messageOf, resolveLocal } from "../common/index.js";
import { readText } from "../config/index.js";
import {
  builtin,
  type Callable,
  contextual,
  Dict,
  loadYaml,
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
import * as osPath from "./os-path.js";
import { getOutput, lookUp } from "./outside.js";
import { secretVariable } from "./secrets.js";
import type { Surroundings } from "./surroundings.js";

/** tmpl's functions, and `secret`. */
export function templateFunctions(around: Surroundings): Record<string, Callable> {
  const functions = [
    ...pureFunctions,
    builtin("get_host(ip)", (ip: Value) => lookUp("reverse", text(ip), around)),
    builtin("get_ip(host)", (host: Value) => lookUp("lookUp", text(host), around)),
    builtin("get_output(cmd)", (command: Value) => getOutput(text(command), around)),
    builtin("print(value)", (value: Value) => {
      around.print(str(value));
      return null;
    }),
    builtin("read_file(path)", (path: Value) => readFile(resolveLocal(around.baseDir, text(path)))),
    builtin("secret(name)", (name: Value) => readSecret(text(name), around)),
  ];
  return {
    ...Object.fromEntries(functions.map((one) => [one.name, one])),
    get: seeingLocals(contextual("get(name)", get)),
    require: seeingLocals(contextual("require(*names)", requireNames)),
  };
}

const pureFunctions = [
  builtin("domain_join(*parts)", (parts: Value[]) =>
    parts.map((part) => text(part).replace(/^\.+|\.+$/g, "")).join("."),
  ),
  builtin("env(name, default?)", (name: Value, fallback: Value = null) =>
    Object.hasOwn(process.env, text(name)) ? (process.env[text(name)] as string) : fallback,
  ),
  builtin("file_ext(p)", (path: Value) => osPath.basename(text(path)).split(".").slice(1).join(".")),
  builtin("file_name(p)", (path: Value) => osPath.basename(text(path)).split(".")[0]),
  builtin("parse_yaml(text)", parseYaml),
  builtin("path_basename(p)", (path: Value) => osPath.basename(text(path))),
  builtin("path_dirname(p)", (path: Value) => osPath.dirname(text(path))),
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
  const missing = names.map(text).filter((name) => !isDefined(runtime, name));
  if (missing.length > 0) throw new UndefinedError(`required, but not defined: ${missing.map(repr).join(", ")}`);
  return "";
}

function isDefined(runtime: Runtime, name: string): boolean {
  const [first, ...keys] = name.split(".");
  let value = variableAt(runtime, first);
  for (const key of keys) {
    if (value === undefined || value instanceof Undefined) return false;
    const item = /^\d+$/.test(key) && !(value instanceof Dict && value.has(key)) ? Number(key) : key;
    // A dict's methods, such as `items`, are no keys of it.
    const isData = value instanceof Dict || typeof value !== "object" || Array.isArray(value);
    if (value instanceof Dict) value = value.get(item);
    else value = isData && item === key ? undefined : runtime.getitem(value, item);
  }
  return value !== undefined && !(value instanceof Undefined);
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
