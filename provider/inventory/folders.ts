import { readdirSync, type Stats } from "node:fs";
import { join } from "node:path";
import { ExitCode } from "../common/index.js";
import { describeSystemError, statusOf } from "../config/index.js";
import { mistake } from "./inventory.js";

export const YAML_ENDINGS = [".yml", ".yaml", ".json"];

/** The file itself, or those in a folder at any depth. `isWanted` judges the names of inner folders too. */
export function filesAt(path: string, isWanted: (name: string) => boolean): string[] {
  if (!statOf(path).isDirectory()) return [path];
  return listFolder(path)
    .filter(isWanted)
    .flatMap((name) => filesAt(join(path, name), isWanted));
}

/** A folder's entries in sorted order, without hidden files and editors' backups. */
export function listFolder(path: string): string[] {
  try {
    return readdirSync(path)
      .filter((name) => !name.startsWith(".") && !name.endsWith("~"))
      .sort();
  } catch (error) {
    throw mistake(`${path}: cannot be read: ${describeSystemError(error)}`);
  }
}

/** Follows links. Refuses what is neither a file nor a folder, since reading a FIFO could wait for ever. */
export function statOf(path: string): Stats {
  const stats = statusOf(path, ExitCode.config);
  if (!stats) throw mistake(`${path}: cannot be read: no such file or directory`);
  if (!stats.isFile() && !stats.isDirectory()) throw mistake(`${path}: is neither a file nor a folder.`);
  return stats;
}
