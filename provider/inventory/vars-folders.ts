import { extname, join } from "node:path";
import { combineErrors, ExitCode, type TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { readText, statusOf } from "../config/index.js";
import { Dict } from "../python/index.js";
import { isVault, parseDocument, toVariables } from "./document.js";
import { filesAt, listFolder, YAML_ENDINGS } from "./folders.js";
import { attempt, type Group, type Host, type Inventory, mistake, noteAssignment } from "./inventory.js";

const ENDINGS = ["", ...YAML_ENDINGS];

/** Adds what `group_vars/` and `host_vars/` in a folder hold for the inventory's groups and hosts. */
export function readVarsFolders(inventory: Inventory, folder: string, log: Log): void {
  const errors: TmplError[] = [];
  const read = (kind: string, owners: Map<string, Group | Host>): void => {
    const base = join(folder, kind);
    const present = new Set(statusOf(base, ExitCode.config) ? listFolder(base) : []);
    for (const [name, owner] of owners) {
      const [first, ...hidden] = ENDINGS.map((ending) => name + ending).filter((file) => present.has(file));
      for (const file of hidden) log("warning", `${join(base, file)}: is not read, because ${first} comes first.`);
      for (const path of first === undefined ? [] : filesAt(join(base, first), hasEnding)) {
        attempt(errors, undefined, () => addFile(owner, path, log));
      }
    }
  };
  read("group_vars", inventory.groups);
  read("host_vars", inventory.hosts);
  if (errors.length > 0) throw combineErrors(errors);
}

function hasEnding(name: string): boolean {
  return ENDINGS.includes(extname(name));
}

function addFile(owner: Group | Host, path: string, log: Log): void {
  const text = readText(path);
  if (isVault(text)) {
    log("warning", `${path}: is encrypted with Ansible Vault, so it is not read. Use secret() for its values.`);
    return;
  }
  const { value, placeOf } = parseDocument(text, path, log);
  if (value === null) return;
  if (!(value instanceof Dict))
    throw mistake(`${path}: must be a YAML map, with a line "NAME: VALUE" for each variable.`);
  for (const [key, item] of toVariables(value)) {
    const assignment = { key, value: item, place: placeOf(value, key), isFromFolder: true };
    ("fileVars" in owner ? owner.fileVars : owner.vars).set(key, item);
    noteAssignment(owner, assignment);
  }
}
