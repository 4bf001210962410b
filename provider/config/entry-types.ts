// The types of entries, and what to tell someone who writes one in Ansible's words, or in those of a `dst` entry.

import { suggest } from "../common/index.js";
import { type Dict, str } from "../python/index.js";

const ENTRY_TYPES = ["file", "folder", "link", "absent"] as const;

export type EntryType = (typeof ENTRY_TYPES)[number];

const STATES = 'The first key gives the state: "file", "folder", "link" or "absent".';

/** Our keys for theirs. The first that the entry can have is meant. */
const OUR_KEYS = new Map(
  Object.entries({
    owner: ["chown"],
    user: ["chown"],
    group: ["chown"],
    mode: ["chmod"],
    directory_mode: ["chmod"],
    dest: ENTRY_TYPES,
    dst: ENTRY_TYPES,
    path: ENTRY_TYPES,
    source: ["src", "to"],
    template: ["src"],
    src: ["to"],
    target: ["to"],
    link: ["symlink"],
    force: ["replace", "recursive"],
    recurse: ["recursive"],
    exclude: ["keep"],
    notify: ["service"],
    no_log: ["secret"],
    output_encoding: ["encoding"],
    with_items: ["loop"],
    with_list: ["loop"],
    with_dict: ["loop"],
    loop_var: ["as"],
    loop_control: ["as"],
  }),
);

/** An entry with `dst` has none, whatever its other keys. */
export function typeOf(map: Dict): EntryType | undefined {
  return (map.get("dst") ?? null) === null ? ENTRY_TYPES.find((type) => map.has(type)) : undefined;
}

/** What to say of a key that an entry of this type does not have, if it is more than a misspelling. */
export function hintFor(key: string, type: EntryType, known: string[]): string | undefined {
  if (key === "state") return STATES;
  const meant = OUR_KEYS.get(key)?.find((name) => known.includes(name));
  if (meant) return `Did you mean "${meant}"?`;
  if (ENTRY_TYPES.some((other) => other === key)) return `An entry is one thing, and this is a "${type}" already.`;
  if (suggest(key, known)) return undefined;
  return `The keys of "${type}" are ${known.slice(1).join(", ")}. A variable goes under "vars".`;
}

/** For an entry that has neither `dst` nor a type. */
export function describeUntyped(map: Dict): string {
  const needs = 'the entry needs "dst", "file", "folder", "link" or "absent".';
  for (const key of map.keys().map(str)) {
    const meant = ["dir", "directory"].includes(key) ? "folder" : suggest(key, ENTRY_TYPES);
    if (meant) return `${needs} Did you mean "${meant}" for "${key}"?`;
  }
  return map.has("state") ? `${needs} One of them takes the path, in place of "state".` : needs;
}
