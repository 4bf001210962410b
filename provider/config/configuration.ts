import { dirname } from "node:path";
import { ExitCode, remember, resolveLocal } from "../common/index.js";
import { Dict } from "../python/index.js";
import { occupantsOf, reportCollisions, withoutOverridden } from "./collisions.js";
import { Composition, lineageOf, type Part } from "./composition.js";
import {
  asksForAnsible,
  checkAnsibleSettings,
  checkRoleDialect,
  sourceFolders,
  warnOfFixedSettings,
} from "./dialect.js";
import { type Entry, type EntryReader, readEntries } from "./entries.js";
import { isTemplate } from "./field.js";
import { findLibraries } from "./includes.js";
import { bringsEntries } from "./inclusions.js";
import { type Destination, type Mapping, mapEntry, mapPassedOver } from "./mappings.js";
import { dialectOf, isMkdotVariable, isTemplatesVariable, likelyDialectOf } from "./mkdot.js";
import { Problems } from "./problems.js";
import type { Reader } from "./reader.js";
import { addRoleServices, checkRoleKeys } from "./role-settings.js";
import { type Deploy, readDeploy, readJinja, warnOfMisspeltKeys } from "./settings.js";
import { Shelf } from "./shelf.js";
import { statusOf } from "./status.js";
import { resolveOnTarget } from "./target-path.js";
import type { TypedEntry } from "./typed-entries.js";
import type { Dialect, JinjaSettings } from "./types.js";
import type { Vault } from "./vault/vault.js";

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
  /** Default: one with no password. */
  vault?: Vault;
}

/** The entries of one part of a composition, in order. */
interface Section {
  entries: (Mapping | TypedEntry)[];
  /** The destinations of the hidden files that its wildcards pass over. */
  passedOver: string[];
  /** Where its sources are looked for. */
  searchPath: string[];
  /** The same, for those that are copied. */
  copySearchPath: string[];
  /** A role's own settings. */
  jinja: JinjaSettings;
}

/** A composition, checked. It is shared between hosts, so nothing in it may be changed. */
export interface Configuration extends Deploy {
  file: string;
  dialect: Dialect;
  baseDir: string;
  output: string;
  libraries: string[];
  jinja: JinjaSettings;
  /** One for each part. */
  sections: Section[];
  /** It has no typed entry and no role, so its paths are the same for every host, and have been checked. */
  isFixed: boolean;
  problems: Problems;
}

/** Loads the configurations of one repository. They share the files that they include. */
export class ConfigurationLoader {
  readonly #shelf: Shelf;
  readonly #loaded = new Map<string, Promise<Configuration>>();

  constructor(private readonly options: LoadOptions) {
    this.#shelf = new Shelf(options.vault, options.likelyDialect);
  }

  /** `file` is absolute. */
  compose(file: string): Composition {
    return new Composition(file, this.#shelf);
  }

  /** Mistakes do not reject: they are in `problems`, apart from those that the composition has itself. */
  load(composition: Composition, ignoreFiles = this.options.ignoreFiles): Promise<Configuration> {
    const key = `${composition.key} ${composition.isComplete} ${ignoreFiles}`;
    return remember(this.#loaded, key, () => this.#read(composition, ignoreFiles));
  }

  async #read({ file, root, parts, isComplete, isAnsible }: Composition, ignoreFiles = false): Promise<Configuration> {
    const { options } = this;
    const { variables, complete, inclusions } = root.tree;
    const problems = new Problems();
    for (const { tree } of parts) if (tree) problems.add(tree.problems);
    problems.applyDialect(asksForAnsible(variables));
    const baseDir = options.baseDir === undefined ? dirname(file) : resolveLocal(".", options.baseDir);
    const reader = { documents: this.#shelf.documents, finder: this.#shelf.finder, problems };
    const roles = parts.slice(1);

    warnOfMisspeltKeys(variables, reader);
    if (isAnsible) checkAnsibleSettings(variables, baseDir, reader);
    for (const role of roles.map(keysOf)) {
      checkRoleKeys(role, reader);
      checkRoleDialect(role, isAnsible, reader);
    }
    const likely = likelyDialectOf(file, options.likelyDialect);
    const shown = complete || variables.has("templates") ? dialectOf(variables, likely) : likely;
    const dialect = shown === "mkdot" && isTemplatesVariable(variables, file, baseDir, reader) ? "tmpl" : shown;
    const hasLibraries = dialect === "tmpl" || !isMkdotVariable(variables, "lib", file, reader);
    const libraries = [
      ...roles.flatMap((part) => findLibraries(keysOf(part), part.role?.path ?? baseDir, reader)),
      ...(hasLibraries ? findLibraries(variables, dirname(file), reader) : []),
    ];
    const jinja = await readJinja(variables, reader);
    const deploy = await addRoleServices(await readDeploy(variables, reader), roles.map(keysOf), reader);
    const output = outputOf(dialect, options);

    const sections: Section[] = [];
    if (checkFolder(baseDir, problems) && !ignoreFiles) {
      const mayBringFiles = inclusions.some(bringsEntries);
      if (complete && dialect === "tmpl" && !variables.has("files") && !mayBringFiles) {
        problems.fail(file, 'there is no "files" list. Add one, or "files: []" for a host that has no files.');
      }
      const services = { serviceNames: deploy.serviceNames, mayLackServices: mayBringFiles && !isComplete };
      for (const part of parts) {
        const own = part.role ? "tmpl" : dialect;
        const folders = (subfolder: "templates" | "files"): string[] =>
          isAnsible
            ? sourceFolders(
                lineageOf(part).flatMap(({ role }) => role?.path ?? []),
                baseDir,
                subfolder,
              )
            : (part.role?.searchPath ?? [baseDir]);
        const sources = { ...reader, ...services, isAnsible, searchPath: folders("templates") };
        const destination = { output, home: options.home, mayMatchNothing: own === "mkdot" };
        sections.push({ ...(await readSection(part, own, destination, sources)), copySearchPath: folders("files") });
      }
    }
    for (const section of sections) refuseOtherDelimiters(section, { ...jinja, ...section.jinja }, problems);
    const isFixed = !isAnsible && roles.length === 0 && (sections.length === 0 || settle(sections[0], reader));
    return { file, dialect, baseDir, output, libraries, jinja, sections, isFixed, problems, ...deploy };
  }
}

function keysOf({ tree }: Part): Dict {
  return tree?.variables ?? new Dict();
}

function outputOf(dialect: Dialect, { output, defaultOutput = "~", home }: LoadOptions): string {
  return resolveOnTarget("~", output ?? (dialect === "mkdot" ? "~/.config" : defaultOutput), home);
}

async function readSection(
  part: Part,
  dialect: Dialect,
  destination: Destination,
  reader: EntryReader,
): Promise<Omit<Section, "copySearchPath">> {
  const keys = keysOf(part);
  const read: (Entry | TypedEntry)[] =
    dialect === "tmpl"
      ? await readEntries(keys, "tmpl", reader)
      : [...(await readEntries(keys, "template", reader)), ...(await readEntries(keys, "copy", reader))];
  // A file that two others include gives its entries twice, and they cannot disagree with themselves.
  const distinct = [...new Map(read.map((entry) => [entry.map, entry])).values()];
  if (reader.isAnsible)
    for (const map of [keys, ...distinct.map((entry) => entry.map)]) warnOfFixedSettings(map, reader);
  const entries = distinct.flatMap<Mapping | TypedEntry>((one) =>
    "type" in one ? one : mapEntry(one, destination, reader),
  );
  const untyped = <Item extends object>(items: (Item | TypedEntry)[]): Item[] =>
    items.filter((one): one is Item => !("type" in one));
  return {
    entries,
    passedOver: mapPassedOver(untyped(distinct), untyped(entries), destination, reader),
    searchPath: reader.searchPath,
    jinja: part.role ? await readJinja(keys, reader) : {},
  };
}

/** Only `content` is read with a repository's own delimiters. In a path they would stay as they are, unnoticed. */
function refuseOtherDelimiters({ entries }: Section, settings: JinjaSettings, problems: Problems): void {
  const { variable_start_string: start = "{{" } = settings;
  if (start === "{{") return;
  for (const { name, value, place } of entries.flatMap((entry) =>
    "type" in entry ? [...entry.fields.values()] : [],
  )) {
    if (["content", "validate", "when"].includes(name) || typeof value !== "string") continue;
    if (value.includes(start) && !isTemplate(value)) {
      problems.fail(place, `"${name}" is written with {{ }}, whatever the delimiters of the templates.`);
    }
  }
}

/** Checks the paths once for all hosts, if none depends on the host. Says whether that was so. */
function settle(section: Section, { problems }: Reader): boolean {
  const { entries } = section;
  if (!entries.every((entry): entry is Mapping => !("type" in entry))) return false;
  const kept = withoutOverridden(entries);
  reportCollisions(occupantsOf(kept), problems);
  section.entries = kept;
  return true;
}

function checkFolder(baseDir: string, problems: Problems): boolean {
  const exists = problems.attempt(() => statusOf(baseDir, ExitCode.usage)?.isDirectory() ?? false);
  if (exists === false) problems.fail(baseDir, "the folder of the templates does not exist.", ExitCode.usage);
  return exists === true;
}
