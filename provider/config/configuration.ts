import { basename, dirname } from "node:path";
import { ExitCode, resolveLocal } from "../common/index.js";
import { Dict, isList } from "../python/index.js";
import { Documents } from "./documents.js";
import { type Entry, type EntryReader, readEntries } from "./entries.js";
import { PathFinder } from "./expressions.js";
import { findListedFiles, Includes } from "./includes.js";
import { type Mapping, mapEntries } from "./mappings.js";
import { Problems } from "./problems.js";
import { type Deploy, readDeploy, readJinja, warnOfMisspeltKeys } from "./settings.js";
import { statusOf } from "./status.js";
import { resolveOnTarget } from "./target-path.js";
import type { Dialect, JinjaSettings } from "./types.js";

export interface LoadOptions {
  /** Default: the folder of the YAML file. */
  baseDir?: string;
  /** Absolute, `~/…`, or relative to `~`. */
  output?: string;
  /** Without `output`, the folder for tmpl's dialect. Default: `~`. */
  defaultOutput?: string;
  /** The target's home, where it is known. It then stands for `~`. */
  home?: string;
  /** The dialect of a file that shows none: its `templates` is empty, or it cannot be read. */
  likelyDialect?: Dialect;
  /** Read only the variables and settings. */
  ignoreFiles?: boolean;
}

/** A YAML file and its includes, checked. It is shared between hosts, so nothing in it may be changed. */
export interface Configuration extends Deploy {
  file: string;
  dialect: Dialect;
  baseDir: string;
  output: string;
  variables: Dict;
  libraries: string[];
  jinja: JinjaSettings;
  mappings: Mapping[];
  problems: Problems;
}

/** Loads the configurations of one repository. They share the files that they include. */
export class ConfigurationLoader {
  readonly #documents = new Documents();
  readonly #finder = new PathFinder();
  readonly #includes = new Includes(this.#documents, this.#finder);
  readonly #loaded = new Map<string, Promise<Configuration>>();

  constructor(private readonly options: LoadOptions) {}

  /** `file` is absolute. Mistakes do not reject: they are in `problems`. */
  load(file: string): Promise<Configuration> {
    const configuration = this.#loaded.get(file) ?? this.#read(file);
    this.#loaded.set(file, configuration);
    return configuration;
  }

  async #read(file: string): Promise<Configuration> {
    const { options } = this;
    const { variables, complete, ...tree } = this.#includes.load(file);
    const problems = new Problems();
    problems.add(tree.problems);
    const baseDir = options.baseDir === undefined ? dirname(file) : resolveLocal(".", options.baseDir);
    const reader = { documents: this.#documents, finder: this.#finder, problems, baseDir };

    warnOfMisspeltKeys(variables, reader);
    const libraries = findListedFiles(variables, "lib", dirname(file), reader).map(({ path }) => path);
    const jinja = await readJinja(variables, reader);
    const deploy = await readDeploy(variables, reader);
    const likely = basename(file) === "mkdot.yaml" ? "mkdot" : (options.likelyDialect ?? "tmpl");
    const dialect = complete || variables.has("templates") ? dialectOf(variables, likely) : likely;
    const output = outputOf(dialect, options);

    let mappings: Mapping[] = [];
    if (checkFolder(baseDir, problems) && !options.ignoreFiles) {
      if (complete && dialect === "tmpl" && !variables.has("files")) {
        problems.fail(file, 'there is no "files" list. Add one, or "files: []" for a host that has no files.');
      }
      const entries = await readDialect(variables, dialect, { ...reader, serviceNames: deploy.serviceNames });
      mappings = mapEntries(entries, { output, home: options.home, mayMatchNothing: dialect === "mkdot" }, reader);
    }
    return { file, dialect, baseDir, output, variables, libraries, jinja, mappings, problems, ...deploy };
  }
}

function dialectOf(variables: Dict, likely: Dialect): Dialect {
  if (!variables.has("templates")) return "tmpl";
  const templates = variables.get("templates") ?? [];
  if (!isList(templates)) return "tmpl";
  if (templates.length === 0) return likely;
  return templates.some((entry) => entry instanceof Dict && entry.has("file")) ? "mkdot" : "tmpl";
}

function outputOf(dialect: Dialect, { output, defaultOutput = "~", home }: LoadOptions): string {
  return resolveOnTarget("~", output ?? (dialect === "mkdot" ? "~/.config" : defaultOutput), home);
}

async function readDialect(variables: Dict, dialect: Dialect, reader: EntryReader): Promise<Entry[]> {
  if (dialect === "tmpl") return readEntries(variables, "tmpl", reader);
  return [...(await readEntries(variables, "template", reader)), ...(await readEntries(variables, "copy", reader))];
}

function checkFolder(baseDir: string, problems: Problems): boolean {
  const exists = problems.attempt(() => statusOf(baseDir, ExitCode.usage)?.isDirectory() ?? false);
  if (exists === false) problems.fail(baseDir, "the folder of the templates does not exist.", ExitCode.usage);
  return exists === true;
}
