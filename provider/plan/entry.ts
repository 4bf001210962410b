// Compares and classifies what paths hold.

import { textLimit } from "./content.js";
import type { Entry, FolderEntry, Ownership, Version } from "./model.js";

/** Whether two entries hold the same, whatever their owners and modes. */
export function sameContent(one: Entry, other: Entry): boolean {
  if (one.kind === "file") return other.kind === "file" && one.sha256 === other.sha256;
  if (one.kind === "link") return other.kind === "link" && one.target === other.target;
  return one.kind === other.kind;
}

/** Whether they also agree in the owner, group and mode, where both have them. */
export function sameEntry(one: Entry, other: Entry): boolean {
  const [first, second] = [attributesOf(one), attributesOf(other)];
  const agree = (name: keyof typeof first): boolean =>
    first[name] === undefined || second[name] === undefined || first[name] === second[name];
  return sameContent(one, other) && agree("uid") && agree("gid") && agree("mode");
}

/** The owner, group and mode, as far as an entry of its kind has them. */
export function attributesOf(entry: Entry): Partial<Ownership & { mode: number }> {
  return entry.kind === "absent" || entry.kind === "special" ? {} : entry;
}

export function isFileOrLink({ kind }: Entry): boolean {
  return kind === "file" || kind === "link";
}

/** A folder itself, and not a journal's copy of one with all that it held. */
export function isFolderAlone(entry: Entry | undefined): entry is FolderEntry {
  return entry?.kind === "folder" && entry.mode !== undefined;
}

/** Where the journal has a version, if that is small enough for a diff. */
export function showableCopy(version: Version | undefined): string[] {
  return version?.kind === "file" && version.size <= textLimit && version.copy ? [version.copy] : [];
}
