// Tells mkdot's dialect from tmpl's, and a key of ours from a variable that one of those tools let have its name.

import { basename, dirname } from "node:path";
import { ExitCode, resolveLocal } from "../common/index.js";
import { Dict, isList, type Value } from "../python/index.js";
import { isExpression } from "./expressions.js";
import { INCLUSION_FORMS } from "./inclusions.js";
import type { Reader } from "./reader.js";
import { isFile } from "./status.js";
import type { Dialect } from "./types.js";

const ENDINGS = { include: /\.(?:ya?ml|json)$/i, lib: /\.(?:py|[cm]?[jt]s)$/ };

/** The dialect of a file that shows none. */
export function likelyDialectOf(file: string, ofCommand: Dialect = "tmpl"): Dialect {
  return basename(file) === "mkdot.yaml" ? "mkdot" : ofCommand;
}

export function dialectOf(variables: Dict, likely: Dialect): Dialect {
  if (!variables.has("templates")) return "tmpl";
  const templates = variables.get("templates") ?? [];
  if (!isList(templates)) return "tmpl";
  if (templates.length === 0) return likely;
  return templates.some((entry) => entry instanceof Dict && entry.has("file")) ? "mkdot" : "tmpl";
}

/** Whether a `tmpl.yaml` that has `files` has a `templates` which only looks like mkdot's, since it names no source. */
export function isTemplatesVariable(variables: Dict, file: string, baseDir: string, reader: Reader): boolean {
  const [templates, files] = [variables.get("templates"), variables.get("files")];
  if (!/^tmpl\.ya?ml$/.test(basename(file)) || !isList(templates) || !isList(files) || files.length === 0) return false;
  const sources = templates.map(
    (entry) => (entry instanceof Dict && (entry.get("template") ?? entry.get("file"))) || null,
  );
  if (templates.length === 0 || sources.some((source) => mayNameFile(source, baseDir))) return false;
  const message = `no item of "templates" names a file in ${baseDir}, so it is only a variable.`;
  reader.problems.warn(reader.documents.placeOf(variables, "templates"), message);
  return true;
}

/** In mkdot's dialect, whether `include` or `lib` holds nothing that could be ours. mkdot has neither key. */
export function isMkdotVariable(variables: Dict, key: "include" | "lib", file: string, reader: Reader): boolean {
  const value = variables.get(key) ?? [];
  const looksOurs = (item: Value): boolean =>
    item instanceof Dict
      ? key === "include" && INCLUSION_FORMS.some((name) => item.has(name))
      : typeof item === "string" && ENDINGS[key].test(item);
  const isOurs = (item: Value): boolean =>
    looksOurs(item) || (key === "include" ? mayNameFile(item, dirname(file)) : String(item).endsWith("*"));
  if (isList(value)) return !value.some(isOurs);
  if (looksOurs(value))
    reader.problems.warn(reader.documents.placeOf(variables, key), `"${key}" is not a list, so it is only a variable.`);
  return true;
}

/** What cannot be examined may be a file, and is an error once it is read. */
function mayNameFile(name: Value, folder: string): boolean {
  if (typeof name !== "string") return false;
  try {
    return isExpression(name) || isFile(resolveLocal(folder, name), ExitCode.mapping);
  } catch {
    return true;
  }
}
