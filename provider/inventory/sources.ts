// Reads an inventory's files, and tells INI from YAML and from the kinds that only Ansible can use.

import { dirname, extname } from "node:path";
import { ExitCode, expandHome, type TmplError } from "../common/index.js";
import { Decrypted, filesAt, readText, requireFileOrFolder, YAML_ENDINGS } from "../config/index.js";
import { Dict, type Value } from "../python/index.js";
import { parseDocument, type Reading } from "./document.js";
import { readIni } from "./ini.js";
import { Inventory } from "./inventory.js";
import { attempt, mistake, throwAll } from "./mistakes.js";
import { readVarsFolders } from "./vars-folders.js";
import { readYaml } from "./yaml.js";

const NOT_INVENTORIES = /^(group_vars|host_vars|vars_plugins)$|\.(bak|cfg|md|orig|py[co]|retry|rpm|rst|swp|txt)$/;
const YAML_START = /^(---|%YAML|\{|[^\s=[]+:(\s|$))/;
const EXPORT_ADVICE = "Save its hosts with `ansible-inventory -i SOURCE --list --yaml --output hosts.yml`.";

/** Reads an inventory file, or a folder of them, with its `group_vars/` and `host_vars/`. It runs nothing. */
export function readInventory(source: string, reading: Reading): Inventory {
  const { log } = reading;
  const path = expandHome(source);
  const isFolder = requireFileOrFolder(path, ExitCode.config).isDirectory();
  const inventory = new Inventory();
  const errors: TmplError[] = [];
  for (const file of filesAt(path, ExitCode.config, (name) => !NOT_INVENTORIES.test(name))) {
    attempt(errors, undefined, () => {
      const unreadKind = addFile(inventory, file, reading);
      if (unreadKind === undefined) return;
      const message = `${file}: is ${unreadKind}, which is not read. ${EXPORT_ADVICE}`;
      if (!isFolder) throw mistake(message);
      log("warning", message);
    });
  }
  attempt(errors, undefined, () => readVarsFolders(inventory, isFolder ? path : dirname(path), reading));
  throwAll(errors);
  if (inventory.hosts.size === 0) throw mistake(`${path}: has no hosts.`);
  return inventory.settle();
}

/** Returns what the file is instead, if it is a kind that only Ansible can use. */
function addFile(inventory: Inventory, path: string, reading: Reading): string | undefined {
  const file = reading.vault.open(readText(path), path, ExitCode.config);
  const { text } = file;
  // Its hosts and groups name stacks and are shown, so only its variables are secret.
  const mark = (value: Value): Value => (file.isEncrypted ? new Decrypted(value) : value);
  if (/^#! ?\//.test(text) && requireFileOrFolder(path, ExitCode.config).mode & 0o111) return "an inventory script";
  if (extname(path) === ".toml") return "a TOML inventory";

  if (isIni(text, extname(path))) {
    readIni(inventory, text, path, mark);
    return undefined;
  }
  const document = parseDocument(file, path, reading);
  const top = document.value instanceof Dict ? document.value : new Dict();
  if (typeof top.get("plugin") === "string") return "the configuration of an inventory plugin";
  if (top.has("_meta")) return "the output of an inventory script";
  readYaml(inventory, document, mark);
  return undefined;
}

function isIni(text: string, ending: string): boolean {
  const firstLine = /^[ \t]*([^\s#;].*)/m.exec(text)?.[1] ?? "";
  if (ending === ".ini" || /^\[\w/.test(firstLine)) return true;
  return !YAML_ENDINGS.includes(ending) && !YAML_START.test(firstLine);
}
