// Turns an entry, with the values that it has for one host and item, into the paths that it declares.

import { posix } from "node:path";
import { ExitCode, expandHome, remember, TmplError } from "../common/index.js";
import { type Mapping, type Occupant, resolveOnTarget, settingsOf, type TypedEntry } from "../config/index.js";
import type { JinjaSettings } from "../config/types.js";
import type { FileSettings } from "../plan/types.js";
import { type Dict, ENCODINGS, type Encoder, findEncoder, textOf } from "../python/index.js";
import type { Scope } from "./scope.js";
import type { Sources } from "./sources.js";
import { explainLostName, explainUnsweepable } from "./sweeping.js";
import type { ListedEntry } from "./types.js";

/** One declared path, before anything is rendered. */
export interface Draft extends Occupant {
  listed: ListedEntry;
  /** The entry as written, and the index of its section. */
  map: Dict;
  section: number;
  /** An expression matched its source. */
  isMatched?: boolean;
  /** Only a file has one. */
  body?: Body;
  /** Default: its section's. */
  scope?: Scope;
}

/** What a file's content is made from. */
export interface Body {
  /** An absolute path on this machine or, with `text`, the place of that. */
  source: string;
  /** The source, as the entry spells it. */
  name?: string;
  text?: string;
  translate: boolean;
  jinja: JinjaSettings;
  /** `this` and `file`, unless the entry has variables of these names. */
  ownNames: string[];
  encoding?: { name: string; encode: Encoder };
}

/** What an entry's paths and sources are resolved against. */
export interface Placement {
  section: number;
  searchPath: string[];
  /** For what is not rendered. */
  copySearchPath: string[];
  isAnsible: boolean;
  sources: Sources;
  /** Absolute or `~/…`. */
  output: string;
  /** The target's home, where it is known. It then stands for `~`. */
  home?: string;
  /** The folders of the repository. */
  repository: string[];
  /** The host is known to be this machine. Any other may turn out to be. */
  isHere: boolean;
}

/** An entry's fields, checked. A field that had a mistake is absent. */
interface Values extends Record<string, unknown> {
  src?: string;
  content?: string;
  encoding?: string;
  translate?: boolean;
  symlink?: string;
  file_chmod?: string;
  purge?: boolean;
  keep?: string[];
  to?: string;
  replace?: boolean;
  recursive?: boolean;
}

const OWN_NAMES = ["this", "file"];
const TEMPLATE_ENDING = /(?<!\/\.{0,2})\.j2$/;

const mapped = new WeakMap<Mapping, Draft>();

/** A mapping's draft is the same for every host, so it is made once. */
export function draftOfMapping(mapping: Mapping, placement: Placement): Draft {
  return remember(mapped, mapping, () => makeDraft(mapping, placement));
}

function makeDraft(mapping: Mapping, { section, sources, isAnsible }: Placement): Draft {
  const { entry, source, path, symlink, isMatched } = mapping;
  const listed = {
    path,
    ...entry.settings,
    ...given({ symlink, executable: !isAnsible && sources.isExecutable(source) }),
  };
  const name = entry.map.get("src") ?? entry.map.get("dst");
  const body = {
    source,
    name: textOf(name ?? null),
    translate: entry.translate,
    jinja: entry.jinja,
    ownNames: OWN_NAMES,
  };
  return {
    path,
    noun: "destination",
    place: () => entry.place("destination"),
    listed,
    map: entry.map,
    section,
    isMatched,
    body,
  };
}

/** Throws a `TmplError`. */
export function draftsOfEntry(entry: TypedEntry, values: Values, placement: Placement): Draft[] {
  return new Drafter(entry, values, placement).drafts();
}

class Drafter {
  readonly #settings: FileSettings;

  constructor(
    private readonly entry: TypedEntry,
    private readonly values: Values,
    private readonly placement: Placement,
  ) {
    this.#settings = settingsOf(values);
  }

  drafts(): Draft[] {
    const { type } = this.entry;
    const { to = "", replace, recursive } = this.values;
    if (this.values[type] === undefined) return [];
    const path = this.#resolve(type);
    if (type === "file") return [this.#file(path)];
    if (type === "folder") return this.#folder(path);
    if (type === "link") return [this.#draft({ kind: "link", path, to, ...this.#settings, ...given({ replace }) })];
    const guard = recursive ? this.#checkSweep("recursive", path) : {};
    return [this.#draft({ kind: "absent", path, ...this.#settings, ...given({ recursive }), ...guard })];
  }

  #file(path: string): Draft {
    const { src, content: text, encoding: name, translate = true } = this.values;
    const { sources } = this.placement;
    const searchPath = translate ? this.placement.searchPath : this.placement.copySearchPath;
    const symlink = this.values.symlink && this.#resolve("symlink");
    const encode =
      name === undefined ? undefined : (findEncoder(name) ?? this.#fail("encoding", `must be ${ENCODINGS}.`));
    if (encode && src !== undefined && !translate) this.#fail("encoding", 'cannot be had with "translate: false".');
    const source = src === undefined ? undefined : this.#at("src", () => sources.find(src, "file", searchPath));
    const executable = source !== undefined && this.#isExecutable(source);
    const draft = this.#draft({ path, ...this.#settings, ...given({ symlink, executable }) });
    if (source === undefined && text === undefined) return draft;
    const encoding = name === undefined || !encode ? undefined : { name, encode };
    draft.body = Object.assign(this.#body(source ?? this.#placeOf("content"), translate), {
      name: src,
      text,
      encoding,
    });
    return draft;
  }

  #folder(path: string): Draft[] {
    const { src, purge, keep, file_chmod: fileMode, translate = true } = this.values;
    const { sources, copySearchPath: searchPath } = this.placement;
    const guard = purge ? this.#checkSweep("purge", path) : {};
    const kept = purge && keep?.length ? keep.map((one) => posix.normalize(one).replace(/(?<=.)\/$/, "")) : undefined;
    const folder = this.#draft({ kind: "folder", path, ...this.#settings, ...given({ purge, keep: kept }), ...guard });
    if (src === undefined) return [folder];

    const { mode, ...shared } = this.#settings;
    const tree = this.#at("src", () => sources.tree(sources.find(src, "folder", searchPath)));
    const inside = tree.map((item): Draft => {
      const inner = `${path}/${item.name}`;
      if (item.kind === "link") return this.#draft({ kind: "link", path: inner, to: item.to, ...shared });
      if (item.kind === "folder") return this.#draft({ kind: "folder", path: inner, ...this.#settings });
      const own = given({ mode: fileMode, executable: this.#isExecutable(item.source) });
      const draft = this.#draft({ path: translate ? inner.replace(TEMPLATE_ENDING, "") : inner, ...shared, ...own });
      draft.body = this.#body(item.source, draft.path !== inner);
      return draft;
    });
    return [folder, ...inside];
  }

  #isExecutable(source: string): boolean {
    return !this.placement.isAnsible && this.placement.sources.isExecutable(source);
  }

  #body(source: string, translate: boolean): Body {
    const { jinja, variables, itemName } = this.entry;
    return {
      source,
      translate,
      jinja,
      ownNames: OWN_NAMES.filter((name) => name !== itemName && !variables.has(name)),
    };
  }

  #draft(listed: ListedEntry): Draft {
    const { type, map } = this.entry;
    const noun = listed.kind === "absent" ? "absence" : (listed.kind ?? "file");
    return { path: listed.path, noun, place: () => this.#placeOf(type), listed, map, section: this.placement.section };
  }

  #resolve(key: string): string {
    const { output, home } = this.placement;
    const written = String(this.values[key]);
    const path = resolveOnTarget(output, written);
    if (/^~[^/]+\//.test(written))
      this.#fail(key, `is "${written}", but only ~/ names a home folder. Write it in full.`);
    if (path === "/") this.#fail(key, "cannot be / itself. Name what is in it.");
    const isFolder = path === "~" || path === output || /(?:^|\/)\.{0,2}$/.test(written);
    if (key === "absent" ? path === "~" : key !== "folder" && isFolder) {
      this.#fail(key, `is "${written}", which is a folder. Name something in it.`);
    }
    return resolveOnTarget(output, path, home);
  }

  #checkSweep(key: "purge" | "recursive", path: string): { repository?: string } {
    const { repository, isHere, home } = this.placement;
    const { type, fields } = this.entry;
    const reason =
      explainLostName(String(fields.get(type)?.value), String(this.values[type])) ??
      explainUnsweepable(path, { home, repository: isHere ? repository : [] });
    if (reason) this.#fail(key, `refuses ${path}: ${reason}.`);
    return given({ repository: repository.find((folder) => `${folder}/`.startsWith(`${expandHome(path)}/`)) });
  }

  #at<Result>(key: string, step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      throw error instanceof TmplError
        ? new TmplError(error.exitCode, `${this.#placeOf(key)}: ${error.message}`)
        : error;
    }
  }

  #placeOf(key: string): string {
    return this.entry.fields.get(key)?.place ?? this.entry.place();
  }

  #fail(key: string, message: string): never {
    throw new TmplError(ExitCode.config, `${this.#placeOf(key)}: "${key}" ${message}`);
  }
}

/** Without what is absent or false. */
function given<Settings extends object>(settings: Settings): Partial<Settings> {
  const kept: Partial<Settings> = {};
  for (const key in settings) if (settings[key]) kept[key] = settings[key];
  return kept;
}
