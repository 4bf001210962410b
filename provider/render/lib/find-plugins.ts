import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ExitCode, TmplError } from "../../common/index.js";
import { describeSystemError } from "../../config/index.js";
import type { TemplateError } from "../../python/index.js";
import type { Library } from "./types.js";

/** The plugins of a role, or of a playbook's folder. For a role of a collection, those of the collection too. */
export function findPlugins(folder: string): string[] {
  const collection = dirname(dirname(folder));
  const isInCollection = basename(dirname(dirname(collection))) === "ansible_collections";
  return ["filter", "test"]
    .flatMap((kind) => [
      join(folder, `${kind}_plugins`),
      ...(isInCollection ? [join(collection, "plugins", kind)] : []),
    ])
    .flatMap(pluginsIn);
}

function pluginsIn(folder: string): string[] {
  try {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
    const names = readdirSync(folder).filter((name) => /^(?!__init__|\.).*\.py$/.test(name));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    throw new TmplError(ExitCode.lib, `${folder}: cannot be read: ${describeSystemError(error)}`);
  }
}

/** Lines to add to the message of an error, if a plugin that could not be loaded may be its cause. */
export function blamePlugins({ reason }: TemplateError, libraries: Library[]): string {
  if (!/^no (?:filter|test) named /.test(reason)) return "";
  const failures = libraries.flatMap((library) => library.failures ?? []);
  return failures.map((failure) => `\n  It may be in a plugin that cannot be loaded: ${failure}`).join("");
}
