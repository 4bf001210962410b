import { existsSync } from "node:fs";
import { extname, join } from "node:path";
import { combineErrors, type TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { readText } from "../config/index.js";
import { Dict } from "../python/index.js";
import { isVault, parseDocument, toVariables } from "./document.js";
import { filesAt, listFolder, YAML_ENDINGS } from "./folders.js";
import { attempt, type Inventory, mistake, type Variables } from "./inventory.js";

const ENDINGS = ["", ...YAML_ENDINGS];

/** Adds what `group_vars/` and `host_vars/` in a folder hold for the inventory's groups and hosts. */
export function readVarsFolders(inventory: Inventory, folder: string, log: Log): void {
  const errors: TmplError[] = [];
  const read = (kind: string, owners: [string, Variables][]): void => {
    const base = join(folder, kind);
    const present = new Set(existsSync(base) ? listFolder(base) : []);
    for (const [owner, vars] of owners) {
      const [first, ...hidden] = ENDINGS.map((ending) => owner + ending).filter((name) => present.has(name));
      for (const name of hidden) log("warning", `${join(base, name)}: is not read, because ${first} comes first.`);
      for (const path of first === undefined ? [] : filesAt(join(base, first), hasEnding)) {
        attempt(errors, undefined, () => addFile(vars, path, log));
      }
    }
  };
  read(
    "group_vars",
    [...inventory.groups].map(([name, group]) => [name, group.fileVars]),
  );
  read(
    "host_vars",
    [...inventory.hosts].map(([name, host]) => [name, host.vars]),
  );
  if (errors.length > 0) throw combineErrors(errors);
}

function hasEnding(name: string): boolean {
  return ENDINGS.includes(extname(name));
}

function addFile(vars: Variables, path: string, log: Log): void {
  const text = readText(path);
  if (isVault(text)) {
    log("warning", `${path}: is encrypted with Ansible Vault, so it is not read. Use secret() for its values.`);
    return;
  }
  const { value } = parseDocument(text, path, log);
  if (value === null) return;
  if (!(value instanceof Dict))
    throw mistake(`${path}: must be a YAML map, with a line "NAME: VALUE" for each variable.`);
  for (const [name, item] of toVariables(value)) vars.set(name, item);
}
