// What may be done to a file in a folder where another user can change names. docs/other-users.md gives the reasons.

import { isFolderAlone } from "./entry.js";
import type { Entry, Inspection, Observation } from "./model.js";

const asThatUser = "or work as the folder's owner with --sudo-user.";

/** The obstacle of a file that `mayBePlanted`, on a host that lets users link to any file. */
export const plantedLink = `it has other hard links, and another user may have made this one to a file that is not theirs. Remove it, ${asThatUser}`;

/** Whether a file may be another user's hard link to one that lies outside their folder. */
export function mayBePlanted({ actual, hardLinks, exposure }: Observation): boolean {
  return actual.kind === "file" && hardLinks > 1 && exposure?.isOpen === true && actual.uid !== exposure.keeper;
}

/** Why a file's inode must not become `target`, if that is so. A new file can always take its place. */
export function dangerInPlace(seen: Observation, target: Entry, inspection: Inspection): string | undefined {
  const { actual, exposure } = seen;
  if (actual.kind !== "file" || target.kind !== "file") return undefined;
  const refusal = (reason: string): string => `in_place is not safe here, since ${reason}. Leave it out, ${asThatUser}`;
  if (mayBePlanted(seen)) return refusal("another user may have made it as a hard link to some other file");
  if (exposure?.isOpen && !inspection.holdsFiles) return refusal("another user can swap it for a link");
  const isStrangers = actual.uid !== 0 && actual.uid !== inspection.self.uid;
  const gainsPower = (target.mode & 0o6000) !== 0 && (target.uid !== actual.uid || target.gid !== actual.gid);
  return isStrangers && gainsPower ? refusal("its owner may hold it open as it becomes setuid or setgid") : undefined;
}

/** Whether users other than root and ours can change names in such a folder. */
export function isOpenToOthers(folder: Entry, { self }: Inspection): boolean {
  if (!isFolderAlone(folder)) return false;
  return (folder.uid !== 0 && folder.uid !== self.uid) || (folder.mode & 0o022) !== 0;
}
