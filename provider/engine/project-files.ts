// Reads and writes the small files of a project.

import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { parse } from "yaml";
import { ExitCode, messageOf, remember, TmplError } from "../common/index.js";
import { shortName } from "./names.js";
import type { ProjectLayout } from "./types.js";

/** In the order in which the engine tries them. */
const PROJECT_FILES = ["Pulumi.json", "Pulumi.yaml", "Pulumi.yml"];

export function projectFileIn(folder: string): string | undefined {
  return PROJECT_FILES.map((name) => join(folder, name)).find((path) => existsSync(path) && !isFolder(path));
}

export function readLayout(file: string): ProjectLayout {
  const { name, main, config, stackConfigDir } = readSettings(file);
  if (typeof name !== "string") throw new TmplError(ExitCode.yaml, `${file}: the project needs a "name".`);
  const folder = dirname(file);
  const program = resolve(folder, String(main ?? ""));
  // A `config` that is text is the older spelling of `stackConfigDir`. The engine joins even an absolute one.
  const stackFolder = join(folder, String(stackConfigDir ?? (typeof config === "string" ? config : "")));
  return { name, file, folder, programFolder: isFolder(program) ? program : dirname(program), stackFolder };
}

/** A stack's configuration file, which has the extension of the project's. */
export function stackFileOf({ file, stackFolder }: ProjectLayout, stack: string): string {
  return join(stackFolder, `Pulumi.${shortName(stack)}${extname(file)}`);
}

/** The text of one of Pulumi's own files; empty if there is none, but never if it is only out of reach. */
export function readText(path: string | undefined): string {
  try {
    return path === undefined ? "" : readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return "";
    throw new TmplError(ExitCode.yaml, `${path} cannot be read: ${messageOf(error)}`);
  }
}

/** By text. Each stack's configuration starts from the project's file. */
const parsed = new Map<string, Record<string, unknown>>();

/** The structure of one of those files. The engine may read its scalars otherwise. */
export function readSettings(path: string | undefined): Record<string, unknown> {
  const text = readText(path);
  try {
    return structuredClone(remember(parsed, text, () => parse(text, { merge: true, logLevel: "error" }) ?? {}));
  } catch (error) {
    throw new TmplError(ExitCode.yaml, `${path}: ${messageOf(error).split("\n")[0]}`);
  }
}

/** A value of Pulumi.yaml's `config`, which is either bare or declared with `value` or `default`. */
export function configValue(entry: unknown): unknown {
  if (typeof entry !== "object" || entry === null || Array.isArray(entry)) return entry;
  const { value, default: fallback } = entry as { value?: unknown; default?: unknown };
  return value ?? fallback;
}

/** Creates a private file, unless there is one. */
export function writeOnce(path: string, text: string): void {
  if (!existsSync(path)) writeFileSync(path, text, { mode: 0o600, flag: "wx" });
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}
