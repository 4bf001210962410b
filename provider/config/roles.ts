// What is where in a role's folder.

import { basename, join } from "node:path";
import { didYouMean, ExitCode, TmplError } from "../common/index.js";
import { neighboursOf } from "./expressions.js";
import { filesAt, YAML_ENDINGS } from "./folders.js";
import { statusOf } from "./status.js";

/** In the order in which Ansible tries them. */
const ENDINGS = [...YAML_ENDINGS, ""];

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
    defaults: defaults ? filesAt(defaults, ExitCode.yaml) : [],
    vars: vars ? filesAt(vars, ExitCode.yaml) : [],
    searchPath: [join(path, "templates"), join(path, "files"), path],
    warnings,
  };
}

function fail(message: string): never {
  throw new TmplError(ExitCode.yaml, message);
}
