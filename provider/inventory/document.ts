import type { Log } from "../common/types.js";
import type { FileText } from "../config/index.js";
import {
  isVault,
  loadChecked,
  loadTagged,
  Problems,
  pasteHint,
  replaceNested,
  restoreJsonNumbers,
  type Vault,
} from "../config/index.js";
import { type Dict, type LoadedYaml, type Value, YamlError } from "../python/index.js";
import type { Variables } from "./inventory.js";
import { Locked } from "./locked.js";

/** A YAML or JSON file of an inventory. */
export interface Document {
  value: Value;
  /** `file:line:column` of an entry, for messages. */
  placeOf(container: Value, key: Value): string;
  /** A message about the whole value, at its first line, and with the cause if the text shows one. */
  describe(complaint: string): string;
}

/** What an inventory's files are read with. */
export interface Reading {
  vault: Vault;
  log: Log;
}

/** Reads PyYAML's values. With no password, each `!vault` value becomes one that fails the template that uses it. */
export function parseDocument(file: FileText, path: string, { vault, log }: Reading): Document {
  const { text } = file;
  const problems = new Problems();
  const yaml = loadChecked(text, path, (source) => load({ ...file, text: source }, path, vault), problems);
  for (const warning of problems.warnings) log("warning", warning);
  problems.throwErrors();
  const { value, sourceOf, document, lineCounter } = yaml as LoadedYaml;
  const describe = (complaint: string): string => {
    const { line, col } = lineCounter.linePos(document.contents?.range[0] ?? 0);
    return `${path}:${line}:${col}: ${complaint}${pasteHint(text)}`;
  };
  const placeOf = (container: Value, key: Value): string => {
    const source = sourceOf(container, key);
    return source ? `${path}:${source.line}:${source.column}` : path;
  };

  restoreJsonNumbers(yaml as LoadedYaml, text);
  if (!vault.hasPassword) {
    replaceNested(value, (item, container, key) =>
      typeof item === "string" && isVault(item) ? new Locked(placeOf(container, key)) : item,
    );
  }
  return { value, placeOf, describe };
}

export function toVariables(dict: Dict): Variables {
  return new Map(dict.entries().map(([name, value]) => [String(name), value]));
}

function load(file: FileText, path: string, vault: Vault): LoadedYaml {
  try {
    return loadTagged(file, path, vault.hasPassword ? vault : undefined);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    // A reason may quote the value, as for a password that starts with * or !.
    const sensitive = /pass|private_key/.test(file.text.split(/\r\n?|\n/)[error.line - 1] ?? "");
    throw sensitive ? new YamlError("this is not valid YAML; put the value in quotes", error) : error;
  }
}
