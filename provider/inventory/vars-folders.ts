import { join } from "node:path";
import { ExitCode, type TmplError } from "../common/index.js";
import {
  filesAt,
  HOW_TO_UNLOCK,
  isVault,
  listFolder,
  markDecrypted,
  Problems,
  readText,
  statusOf,
  YAML_ENDINGS,
} from "../config/index.js";
import { Dict } from "../python/index.js";
import { parseDocument, type Reading, toVariables } from "./document.js";
import type { Group, Host, Inventory } from "./inventory.js";
import { attempt, mistake, throwAll } from "./mistakes.js";

const ENDINGS = ["", ...YAML_ENDINGS];

/** Adds what `group_vars/` and `host_vars/` in a folder hold for the inventory's groups and hosts. */
export function readVarsFolders(inventory: Inventory, folder: string, reading: Reading, isFromPlaybook = false): void {
  const { log } = reading;
  const errors: TmplError[] = [];
  const read = (kind: string, owners: Map<string, Group | Host>): void => {
    const base = join(folder, kind);
    const present = new Set(statusOf(base, ExitCode.config) ? listFolder(base, ExitCode.config) : []);
    for (const [name, owner] of owners) {
      const [first, ...hidden] = ENDINGS.map((ending) => name + ending).filter((file) => present.has(file));
      for (const file of hidden) log("warning", `${join(base, file)}: is not read, because ${first} comes first.`);
      for (const path of first === undefined ? [] : filesAt(join(base, first), ExitCode.config)) {
        attempt(errors, undefined, () => addFile(owner, path, reading, isFromPlaybook));
      }
    }
  };
  read("group_vars", inventory.groups);
  read("host_vars", inventory.hosts);
  throwAll(errors);
}

function addFile(owner: Group | Host, path: string, reading: Reading, isFromPlaybook: boolean): void {
  const { vault, log } = reading;
  const text = readText(path);
  if (isVault(text) && !vault.hasPassword) {
    log("warning", `${path}: is encrypted with Ansible Vault, so it is not read. ${HOW_TO_UNLOCK}`);
    return;
  }
  // Whoever deploys to staging need not have production's password.
  const failures = new Problems();
  const file = failures.attempt(() => vault.open(text, path));
  owner.failure ??= [...failures.errors][0];
  if (!file) return;
  const { value, placeOf, describe } = parseDocument(file, path, reading);
  if (value === null) return;
  if (!(value instanceof Dict))
    throw mistake(describe('must be a YAML map, with a line "NAME: VALUE" for each variable.'));
  if (file.isEncrypted) markDecrypted(value);
  for (const [key, item] of toVariables(value)) {
    const assignment = { key, value: item, place: placeOf(value, key), isFromFolder: true, isFromPlaybook };
    ("fileVars" in owner ? (isFromPlaybook ? owner.playbookVars : owner.fileVars) : owner.vars).set(key, item);
    owner.assignments.push(assignment);
  }
}
