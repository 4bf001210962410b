// The look-ups that read the repository.

import { basename, dirname, resolve } from "node:path";
import { ExitCode, resolveLocal } from "../../../common/index.js";
import { isFile, statusOf } from "../../../config/index.js";
import { Marker } from "../../../jinja/index.js";
import {
  Dict,
  osPath,
  pythonError,
  repr,
  str,
  strip,
  truthy,
  typeError,
  typeName,
  unsupported,
  type Value,
} from "../../../python/index.js";
import { readExactly } from "../text.js";
import type { LookUp, Reach } from "./types.js";

const SYNTAX = ["variable_start_string", "variable_end_string", "comment_start_string", "comment_end_string"];

export const fileLookUps: Record<string, LookUp> = {
  template: {
    options: [...SYNTAX, "trim_blocks", "template_vars", "convert_data", "jinja2_native"],
    run: (terms, options, reach) => terms.map((term) => template(str(term), options, reach)),
  },
  file: {
    options: ["lstrip", "rstrip"],
    run: (terms, options, reach) =>
      terms.map((term) => {
        const { text } = readExactly(locate(str(term), "files", reach), reach.ground);
        const start = truthy(options.get("lstrip") ?? false) ? strip(text, undefined, "left") : text;
        return truthy(options.get("rstrip") ?? true) ? strip(start, undefined, "right") : start;
      }),
  },
  password: {
    options: ["length", "chars", "seed"],
    run: (terms, _options, reach) => terms.map((term) => password(str(term), reach)),
  },
  fileglob: { run: (terms, _options, reach) => terms.flatMap((term) => fileglob(str(term), reach)) },
  first_found: { options: ["files", "paths", "skip"], takesMarkers: true, run: firstFound },
};

function template(name: string, options: ReadonlyMap<string, Value>, reach: Reach): Value {
  const path = locate(name, "templates", reach);
  const jinja = Object.fromEntries([...options].filter(([key]) => [...SYNTAX, "trim_blocks"].includes(key)));
  const given = options.get("template_vars") ?? new Dict();
  if (!(given instanceof Dict)) throw typeError("template_vars must be a map");
  const variables = new Map(given.entries().map(([key, value]) => [str(key), value]));
  const result = reach.renderTemplate({ name, path, destination: null, jinja }, variables);
  if (!(result instanceof Marker)) return result;
  const line = result.origin.location?.();
  return result.from(`the template ${line?.filename ?? path}${line ? `:${line.lineno}` : ""}`);
}

/** Ansible makes a password that is missing. That would happen in a preview too, and on each machine anew. */
function password(term: string, { ground }: Reach): string {
  const { around } = ground;
  const [name, ...settings] = term.split(/ +(?=\w+=)/);
  if (settings.some((setting) => /^(?:encrypt|ident)=/.test(setting)))
    throw unsupported("'encrypt' in the look-up 'password', in place of which there is 'password_hash',");
  const path = resolveLocal(around.baseDir, name);
  if (!isFile(path, ExitCode.render))
    throw unsupported(`making a password, as Ansible would since ${repr(name)} is no file,`);
  const text = strip(readExactly(path, ground).text, undefined, "right").replace(/^(.*) salt=.*$/s, "$1");
  around.file.isSecret = true;
  around.secrets.learn(text);
  return text;
}

/** In the order of the folder, as in Ansible. Only the last name may have wildcards. */
function fileglob(pattern: string, reach: Reach): string[] {
  const name = basename(pattern);
  const folders =
    name === pattern
      ? reach.searchPath.flatMap((folder) => [`${folder}/files`, folder])
      : [find(dirname(pattern), "files", reach)];
  const { makeRe }: { makeRe(glob: string, options: object): RegExp } = require("picomatch");
  const wildcard = makeRe(name.replace(/[\\()|{}+@]/g, "\\$&").replaceAll("[!", "[^"), { nonegate: true, flags: "s" });
  for (const folder of folders) {
    if (folder === undefined || !statusOf(folder, ExitCode.render)?.isDirectory()) continue;
    const found = osPath.listdir(folder).filter((each) => wildcard.test(each));
    const files = found.map((each) => `${folder}/${each}`).filter((path) => isFile(path, ExitCode.render));
    if (files.length > 0) return files;
  }
  return [];
}

function firstFound(terms: Value[], options: ReadonlyMap<string, Value>, reach: Reach): Value[] {
  let settings = new Dict(options);
  const split = (value: Value | undefined, separators: RegExp): string[] =>
    value === undefined
      ? []
      : Array.isArray(value)
        ? [...value].flatMap((item) => split(item, separators))
        : str(value).split(separators);
  const candidatesOf = (term: Value): string[] => {
    if (Array.isArray(term)) return [...term].flatMap(candidatesOf);
    if (term instanceof Dict) settings = term;
    else if (term instanceof Marker) term.fail();
    else if (typeof term !== "string")
      throw typeError(`first_found takes texts, lists and maps, not '${typeName(term)}'`);
    const files = split(term instanceof Dict ? term.get("files") : term, /[,;]/);
    const paths = split(settings.get("paths"), /[,:;]/);
    return paths.length === 0 ? files : paths.flatMap((path) => files.map((file) => osPath.join(path, [file])));
  };
  const candidates = candidatesOf(terms.length > 0 ? terms : (options.get("files") ?? []));
  for (const candidate of candidates) {
    const path = find(candidate, undefined, reach);
    if (path !== undefined) return [resolve(path)];
  }
  if (truthy(settings.get("skip") ?? false)) return [];
  throw pythonError("OSError", `first_found: none of these exists: ${candidates.map(repr).join(", ")}`);
}

function locate(name: string, subfolder: string, reach: Reach): string {
  const path = find(name, subfolder, reach);
  if (path !== undefined) return path;
  throw pythonError("OSError", `${repr(name)} is not in ${subfolder}/ of the role or the base folder, nor beside it`);
}

/** The path is not tidied: `..` after a folder that does not exist leads nowhere. */
function find(name: string, subfolder: string | undefined, reach: Reach): string | undefined {
  const inner = subfolder === undefined || name.split("/")[0] === subfolder ? [] : [`/${subfolder}`];
  const candidates = /^[~/]/.test(name)
    ? [resolveLocal(".", name)]
    : reach.searchPath.flatMap((folder) => [...inner, ""].map((part) => `${folder}${part}/${name}`));
  return candidates.find((path) => statusOf(path, ExitCode.render));
}
