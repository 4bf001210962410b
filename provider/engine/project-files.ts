// Reads and writes the small files of a project.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "yaml";
import { ExitCode, messageOf, TmplError } from "../common/index.js";
import { configKey } from "./names.js";
import type { ConfigValues } from "./types.js";

/** One of Pulumi's own YAML files; empty if there is none. */
export function readSettings(path: string): Record<string, unknown> {
  try {
    return existsSync(path) ? (parse(readFileSync(path, "utf8")) ?? {}) : {};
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

/** The `config` map of one of those files. */
export function configValuesOf(project: string, config: unknown, read: (entry: unknown) => unknown): ConfigValues {
  const entries = Object.entries(config ?? {});
  return Object.fromEntries(entries.map(([name, entry]) => [configKey(project, name), { value: read(entry) }]));
}
