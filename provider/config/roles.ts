// What is where in a role's folder.

import { readdirSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { didYouMean, ExitCode, TmplError } from "../common/index.js";
import { neighboursOf } from "./expressions.js";
import { statusOf } from "./status.js";
import { describeSystemError } from "./text.js";

/** In the order in which Ansible tries them. */
const ENDINGS = [".yml", ".yaml", ".json", ""];

export interface RoleFolder {
  /** Absolute, as are the others. */
  path: string;
  /** Its `tmpl.yaml`. */
  file?: string;
  defaults: string[];
  vars: string[];
  /** Where its sources are looked for. */
  searchPath: string[];
  warnings: string[];
}

export function readRoleFolder(path: string): RoleFolder {
  const status = statusOf(path, ExitCode.yaml);
  if (!status) fail(`the role ${path} does not exist.${didYouMean(basename(path), neighboursOf(path))}`);
  if (!status.isDirectory()) fail(`${path} is not a folder, as a role is. For a file, write "path".`);
  const warnings: string[] = [];
  const firstOf = (names: string[]): string | undefined => {
    const [first, ...others] = names.map((name) => join(path, name)).filter((one) => statusOf(one, ExitCode.yaml));
    warnings.push(...others.map((other) => `${other} is not read, because ${basename(first)} comes first.`));
    return first;
  };
  const [defaults, vars] = ["defaults", "vars"].map((kind) => firstOf(ENDINGS.map((end) => `${kind}/main${end}`)));
  const file = firstOf(["tmpl.yaml", "tmpl.yml"]);
  if (!file && !defaults && !vars) fail(`${path} is no role: it has no tmpl.yaml, defaults/main or vars/main.`);
  return {
    path,
    file,
    defaults: defaults ? variableFilesAt(defaults) : [],
    vars: vars ? variableFilesAt(vars) : [],
    searchPath: [join(path, "templates"), join(path, "files"), path],
    warnings,
  };
}

/** The file itself or, as in Ansible, a folder's YAML and JSON files at any depth, in order of name. */
export function variableFilesAt(path: string): string[] {
  const status = statusOf(path, ExitCode.yaml);
  if (status?.isFile()) return [path];
  if (!status?.isDirectory()) fail(`${path} is neither a file nor a folder.`);
  return listFolder(path)
    .filter((name) => !name.startsWith(".") && !name.endsWith("~") && ENDINGS.includes(extname(name)))
    .flatMap((name) => variableFilesAt(join(path, name)));
}

function listFolder(path: string): string[] {
  try {
    return readdirSync(path).sort();
  } catch (error) {
    return fail(`${path}: cannot be listed: ${describeSystemError(error)}.`);
  }
}

function fail(message: string): never {
  throw new TmplError(ExitCode.yaml, message);
}
