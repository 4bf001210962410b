import { ExitCode, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { Dict, float, type LoadedYaml, loadYaml, StrictUndefined, type Value, YamlError } from "../python/index.js";
import type { Variables } from "./inventory.js";

/** A YAML or JSON file of an inventory. */
export interface Document {
  value: Value;
  /** `file:line:column` of an entry, for messages. */
  placeOf(container: Value, key: Value): string;
}

export function isVault(text: string): boolean {
  return text.startsWith("$ANSIBLE_VAULT;");
}

/** Reads PyYAML's values. Each `!vault` value becomes one that fails the template that uses it. */
export function parseDocument(text: string, path: string, log: Log): Document {
  const { value, warnings, sourceOf } = load(text, path);
  for (const { line, column, reason } of warnings) log("warning", `${path}:${line}:${column}: ${reason}.`);
  const placeOf = (container: Value, key: Value): string => {
    const source = sourceOf(container, key);
    return source ? `${path}:${source.line}:${source.column}` : path;
  };

  // Ansible reads whatever is JSON as JSON, where 1e3 is a number. PyYAML takes it for text.
  const json = isJson(text);
  const lines = json ? text.split(/\r\n?|\n/) : [];
  replaceStrings(value, (item, container, key) => {
    if (isVault(item)) {
      const hint = `the value at ${placeOf(container, key)} is encrypted with Ansible Vault; use secret() instead`;
      return new StrictUndefined({ hint });
    }
    const at = json ? sourceOf(container, key)?.value : undefined;
    return at && /[-\d]/.test(lines[at.line - 1].charAt(at.column - 1)) ? float(Number(item)) : item;
  });
  return { value, placeOf };
}

export function toVariables(dict: Dict): Variables {
  return new Map(dict.entries().map(([name, value]) => [String(name), value]));
}

function load(text: string, path: string): LoadedYaml {
  try {
    return loadYaml(text, { ignoredTags: ["!unsafe", "!vault", "!vault-encrypted"] });
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    // A reason may quote the value, as for a password that starts with * or !.
    const sensitive = /pass|private_key/.test(text.split(/\r\n?|\n/)[error.line - 1] ?? "");
    const reason = sensitive ? "this is not valid YAML; put the value in quotes" : error.reason;
    throw new TmplError(ExitCode.yaml, `${path}:${error.line}:${error.column}: ${reason}.`);
  }
}

function isJson(text: string): boolean {
  try {
    return typeof JSON.parse(text) === "object";
  } catch {
    return false;
  }
}

function replaceStrings(root: Value, replace: (text: string, container: Value, key: Value) => Value): void {
  const containers = new Set([root]);
  for (const container of containers) {
    if (!Array.isArray(container) && !(container instanceof Dict)) continue;
    for (const [key, item] of container.entries()) {
      if (typeof item !== "string") containers.add(item);
      else if (container instanceof Dict) container.set(key, replace(item, container, key));
      else container[Number(key)] = replace(item, container, key);
    }
  }
}
