// Lists a folder of variables, or of inventories, as Ansible does.

import { readdirSync, type Stats } from "node:fs";
import { extname, join } from "node:path";
import { type ExitCode, TmplError } from "../common/index.js";
import { statusOf } from "./status.js";
import { describeSystemError } from "./text.js";

export const YAML_ENDINGS = [".yml", ".yaml", ".json"];

/**
 * The file itself, or those in a folder at any depth, in order of name. `isWanted` judges the names of inner folders
 * too. By default it takes those that can hold variables.
 */
export function filesAt(path: string, exitCode: ExitCode, isWanted = mayHoldVariables): string[] {
  if (requireFileOrFolder(path, exitCode).isFile()) return [path];
  return listFolder(path, exitCode)
    .filter(isWanted)
    .flatMap((name) => filesAt(join(path, name), exitCode, isWanted));
}

/** A folder's entries in sorted order, without hidden files and editors' backups. */
export function listFolder(path: string, exitCode: ExitCode): string[] {
  try {
    return readdirSync(path)
      .filter((name) => !name.startsWith(".") && !name.endsWith("~"))
      .sort();
  } catch (error) {
    throw new TmplError(exitCode, `${path}: cannot be listed: ${describeSystemError(error)}.`);
  }
}

/** Follows links. Anything else is refused, since reading a FIFO could wait for ever. */
export function requireFileOrFolder(path: string, exitCode: ExitCode): Stats {
  const status = statusOf(path, exitCode);
  if (status?.isFile() || status?.isDirectory()) return status;
  const problem = status ? "is neither a file nor a folder." : "cannot be read: no such file or directory";
  throw new TmplError(exitCode, `${path}: ${problem}`);
}

function mayHoldVariables(name: string): boolean {
  return ["", ...YAML_ENDINGS].includes(extname(name));
}
