// Reads the items of `files` and `templates`. Those that name a type are handed to typed-entries.ts.

import type { z } from "zod";
import { didYouMean, suggest } from "../common/index.js";
import { isMode } from "../plan/index.js";
import type { FileSettings } from "../plan/types.js";
import { Dict, isList, numeric, str, truthy, type Value } from "../python/index.js";
import { describeKind } from "./documents.js";
import { describeUntyped, typeOf } from "./entry-types.js";
import { settingsOf } from "./file-settings.js";
import { ownerPattern } from "./owner.js";
import { Problems } from "./problems.js";
import type { Reader } from "./reader.js";
import { folderOf } from "./search-path.js";
import { describeNearMiss } from "./settings.js";
import { readText } from "./text.js";
import type { TypedEntry } from "./typed-entries.js";
import type { JinjaSettings } from "./types.js";
import { loadSchemas, toPlain, validate } from "./validate.js";

/** The names that each kind of entry gives to the same things. */
const entryKinds = {
  tmpl: { list: "files", destination: "dst", source: "src", link: "symlink", others: ["translate"] },
  template: { list: "templates", destination: "file", source: "template", link: "link", others: [] },
  copy: { list: "files", destination: "dst", source: "src", link: "link", others: [] },
} as const;

export type EntryKind = keyof typeof entryKinds;

/** The keys that tmpl and mkdot lack, and which an older repository may use as variables. */
const addedKeys = ["service", "validate", "in_place", "create_only", "on_drift", "on_link", "secret", "jinja"];

/** What someone who knows typed entries, or Ansible, may expect a `dst` entry to obey. */
const idleKeys = ["purge", "state", "when", "loop"];

/** One item of `files` or `templates`, with a literal destination, in the same words for both dialects. */
export interface Entry {
  /** As written, for `this`. */
  map: Dict;
  /** Of the entry, or of the value of one of its parts. */
  place(part?: "destination" | "source" | "link"): string;
  destination: string;
  source?: string;
  link?: string;
  translate: boolean;
  settings: FileSettings;
  jinja: JinjaSettings;
}

export interface EntryReader extends Reader {
  /** Where sources are looked for, in order: the base folder, or a role's folders. */
  searchPath: string[];
  isAnsible?: boolean;
  serviceNames?: string[];
  /** An include that could have brought more services has failed, or is undecided. */
  mayLackServices: boolean;
}

type Fields = Record<string, unknown>;

/** An entry with a mistake is still returned if its paths are usable, so that they are checked in the same run. */
export async function readEntries(
  variables: Dict,
  kind: EntryKind,
  reader: EntryReader,
): Promise<(Entry | TypedEntry)[]> {
  const { documents, problems } = reader;
  const { list: name, destination } = entryKinds[kind];
  const list = variables.get(name) ?? [];
  if (!isList(list)) {
    const message = `"${name}" must be a list, not ${describeKind(list)}. Start each entry with "- ${destination}:".`;
    problems.fail(documents.placeOf(variables, name), message);
    return [];
  }
  const entries: (Entry | TypedEntry)[] = [];
  for (const [index, item] of list.entries()) {
    const place = (): string => documents.placeOf(list, index);
    if (item instanceof Dict) {
      const typed = name === "files" && typeOf(item) && (await import("./typed-entries.js"));
      entries.push(
        ...(await (typed ? typed.readTypedEntry(item, place, reader) : readEntry(item, kind, place, reader))),
      );
    } else if (item !== null) {
      problems.fail(place(), `an entry must be a map with "${destination}", not ${describeKind(item)}.`);
    }
  }
  return entries;
}

export function keysOf(kind: EntryKind): string[] {
  const { destination, source, link, others } = entryKinds[kind];
  return [destination, source, link, ...others, "chmod", "chown", ...addedKeys];
}

/** Whether the validator is sure to accept these fields, which spares loading it for the usual entry. */
export function isPlainlyValid(fields: Fields): boolean {
  return Object.entries(fields).every(([key, value]) => {
    if (key === "translate") return typeof value === "boolean";
    if (typeof value !== "string" || addedKeys.includes(key)) return false;
    return key === "chmod" ? isMode(value) : key === "chown" ? ownerPattern.test(value) : isPath(value);
  });
}

async function readEntry(map: Dict, kind: EntryKind, place: () => string, reader: EntryReader): Promise<Entry[]> {
  const { documents, problems, serviceNames, mayLackServices } = reader;
  const names = entryKinds[kind];
  const known = keysOf(kind).filter((key) => key !== "service" || serviceNames || mayLackServices);
  const isUnset = (key: string): boolean =>
    (map.get(key) ?? null) === null || (map.get(key) === "" && ["chmod", "chown", names.link].includes(key));
  const present = known.filter((key) => !isUnset(key));
  let fields: Fields = Object.fromEntries(present.map((key) => [key, fieldOf(map, key, reader)]));
  const { [names.destination]: destination, [names.source]: source, [names.link]: link } = fields;
  const isRead = (key: string): boolean => templateReads(source ?? destination, key, reader);
  const others = map
    .keys()
    .map(str)
    .filter((key) => !known.includes(key));

  if (destination === undefined) {
    const typo = others.find((key) => key === "dest" || suggest(key, [names.destination]));
    const needs = `the entry needs "${names.destination}".${typo ? ` Is "${typo}" a misspelling of it?` : ""}`;
    problems.fail(place(), typo || kind === "template" ? needs : describeUntyped(map));
    return [];
  }
  for (const key of others) {
    const meant = meaningOf(key, kind, known);
    const nearMiss = meant && !map.has(meant) && describeNearMiss(key, meant);
    const warning = idleKeys.includes(key) ? describeIdleKey(key, names.destination) : nearMiss;
    if (warning && !isRead(key)) problems.warn(documents.placeOf(map, key), warning);
  }
  if (!isPlainlyValid(fields)) {
    const schema: z.ZodObject = (await loadSchemas()).entrySchemas[kind];
    const isVariable = (key: string): boolean => !schema.shape[key].safeParse(fields[key]).success && isRead(key);
    for (const key of addedKeys) if (key in fields && isVariable(key)) delete fields[key];
    fields = validate(schema, fields, map, reader) ?? {};
  }
  if (
    typeof fields.service === "string" &&
    serviceNames &&
    !mayLackServices &&
    !serviceNames.includes(fields.service)
  ) {
    const message = `deploy.services has no "${fields.service}".${didYouMean(fields.service, serviceNames)}`;
    problems.fail(documents.placeOf(map, "service", "value"), message);
  }
  if (!isPath(destination) || (source !== undefined && !isPath(source))) return [];
  return [
    {
      map,
      place: (part) => (part && map.has(names[part]) ? documents.placeOf(map, names[part], "value") : place()),
      destination,
      source,
      link: isPath(link) ? link : undefined,
      translate: kind !== "copy" && fields.translate !== false,
      settings: settingsOf(fields),
      jinja: (fields.jinja ?? {}) as JinjaSettings,
    },
  ];
}

/** Where text is wanted, a number means the characters typed: YAML reads `0644` as 420 and `1000:50` as 60050. */
function fieldOf(map: Dict, key: string, { documents }: Reader): unknown {
  const value: Value = map.get(key) ?? null;
  // tmpl asks only whether it is true. Other text stays an error, since "false" would be.
  if (key === "translate" && (value === "" || numeric(value) !== undefined)) return truthy(value);
  const wantsText = key === "service" || (key !== "translate" && !addedKeys.includes(key));
  const isTyped = typeof value !== "string" && typeof value !== "boolean";
  return (wantsText && isTyped && documents.textOf(map, key)) || toPlain(value);
}

/** The key of ours that another was perhaps meant to be: a misspelling, or its name in the other dialect or Ansible. */
function meaningOf(key: string, kind: EntryKind, known: string[]): string | undefined {
  const { source, link } = entryKinds[kind];
  if (["src", "source", "template"].includes(key)) return source;
  if (["link", "symlink"].includes(key)) return link;
  if (key === "owner") return "chown";
  return key === "mode" ? "chmod" : suggest(key, known);
}

function describeIdleKey(key: string, destination: string): string {
  return (
    `"${key}" does nothing in an entry with "${destination}": it is only a variable, which the template never reads. ` +
    'Under "files", write the entry with "file", "folder", "link" or "absent": see docs/entries.md.'
  );
}

/** Whether the entry's template takes the key from `this`, which shows that it is meant as a variable. */
function templateReads(source: unknown, key: string, reader: EntryReader): boolean {
  if (!isPath(source)) return false;
  const unreported = new Problems();
  return (unreported.attempt(() => reader.finder.find(source, folderOf(source, reader))) ?? []).some(({ path }) => {
    const uses = unreported.attempt(() => readText(path))?.matchAll(/\bthis(?:\.get\(|\.|\[)["']?([\w-]+)/g) ?? [];
    return [...uses].some(([, name]) => name === key);
  });
}

function isPath(value: unknown): value is string {
  return typeof value === "string" && value !== "" && !value.includes("\0");
}
