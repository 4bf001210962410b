// Works out the owner, group and mode that a path is to have.

import { ExitCode } from "../common/index.js";
import { attributesOf, isFolderAlone, sameContent } from "./entry.js";
import { pathError } from "./messages.js";
import { applyMode, formatMode, isMode, notAMode, readsMode } from "./mode.js";
import type { Entry, FolderEntry, Observation, Ownership, PlanContext } from "./model.js";
import type { FileSettings } from "./types.js";

/** Stands, in a preview, for the id of a user or group that does not exist yet. */
const unknownId = -1;

type Declared = FileSettings & { path: string };

/** The owner, group and mode that a file is to have. What is not declared stays, or is the default for a new file. */
export function attributesFor(file: Declared, seen: Observation, context: PlanContext): Ownership & { mode: number } {
  const existing = seen.actual.kind === "file" ? seen.actual : undefined;
  const { uid, gid, owner, group } = ownershipFor(file, existing, seen, context);
  const isReowned = existing !== undefined && (existing.uid !== uid || existing.gid !== gid);
  const mode = modeFor(file, isReowned ? afterChown(existing.mode) : existing?.mode, seen, context);
  return { uid, gid, owner, group, mode };
}

/** What a folder is to be. A new one is 0755, and takes setgid from the folder above as it does the group. */
export function folderFor(folder: Declared, seen: Observation, context: PlanContext): FolderEntry {
  const { actual, folderGroup, record } = seen;
  const existing = isFolderAlone(actual) ? actual : undefined;
  const base = existing?.mode ?? (folderGroup ? 0o2755 : 0o755);
  const isAsWritten =
    existing &&
    record?.written &&
    record.settings.mode === folder.mode &&
    existing.mode === attributesOf(record.written).mode;
  const mode = folder.mode === undefined || isAsWritten ? base : applyMode(checkedMode(folder, context), base, true);
  return { kind: "folder", ...ownershipFor(folder, existing, seen, context), mode };
}

/** What is not declared is that of the `existing` file, link or folder, or what a new one gets. */
export function ownershipFor(
  entry: Declared,
  existing: Ownership | undefined,
  seen: Observation,
  context: PlanContext,
): Ownership {
  const base = existing ?? { ...context.inspection.self, ...seen.folderGroup };
  const { uid, owner } = ownerFor(entry, base, context);
  const { gid, group } = groupFor(entry, base, context);
  return { uid, gid, owner, group };
}

/** Tells of a secret that is written into a file which others may read, where nobody has asked for that. */
export function secrecyWarnings(file: Declared, { actual, record }: Observation, target: Entry): string[] {
  if (!file.secret || file.mode !== undefined || target.kind !== "file" || (target.mode & 0o044) === 0) return [];
  if (record?.settings.secret && sameContent(actual, target)) return [];
  const readers = target.mode & 0o004 ? "everyone" : `the group ${target.group}`;
  return [`It holds a secret, and its mode ${formatMode(target.mode)} lets ${readers} read it. Declare its mode.`];
}

/** Whether any attribute that `settings` declares differs between two entries. */
export function differInDeclared(first: Entry, second: Entry, settings: FileSettings): boolean {
  const [one, other] = [attributesOf(first), attributesOf(second)];
  return (
    (settings.mode !== undefined && one.mode !== other.mode) ||
    (settings.owner !== undefined && one.uid !== other.uid) ||
    (declaresGroup(settings) && one.gid !== other.gid)
  );
}

/** chown's argument. A new file keeps the group that its folder gives it, unless one is declared. */
export function chownFor(file: FileSettings, { uid, gid }: Ownership, seen: Observation): string | undefined {
  if (seen.actual.kind === "file" || declaresGroup(file)) return `${uid}:${gid}`;
  return file.owner === undefined ? undefined : `${uid}`;
}

export function declaresGroup({ group, loginGroup }: FileSettings): boolean {
  return group !== undefined || Boolean(loginGroup);
}

function ownerFor(file: Declared, base: Ownership, context: PlanContext): Pick<Ownership, "uid" | "owner"> {
  if (file.owner === undefined) return base;
  const user = context.inspection.users.get(file.owner);
  const uid = user?.uid ?? numericId(file.owner) ?? unknown("user", file.owner, file, context);
  return uid === base.uid ? base : { uid, owner: user?.owner ?? file.owner };
}

function groupFor(file: Declared, base: Ownership, context: PlanContext): Pick<Ownership, "gid" | "group"> {
  const { users, groups } = context.inspection;
  if (file.group !== undefined) {
    const gid = numericId(file.group) ?? groups.get(file.group) ?? unknown("group", file.group, file, context);
    return gid === base.gid ? base : { gid, group: file.group };
  }
  if (!file.loginGroup || file.owner === undefined) return base;
  return users.get(file.owner) ?? { gid: unknown("user", file.owner, file, context), group: file.owner };
}

function modeFor(file: Declared, existing: number | undefined, { record }: Observation, context: PlanContext): number {
  const privacy = file.secret ? 0o700 : 0o777;
  const fresh = (file.executable ? 0o755 : 0o644) & privacy;
  const written = record?.written?.kind === "file" ? record.written.mode : undefined;
  const isAsWritten = existing !== undefined && existing === written && record?.settings.mode === file.mode;
  if (file.mode === undefined) {
    // Where only our default has let others read the file, it stops doing so as the file gains a secret.
    const isOurDefault = isAsWritten && record?.original?.kind === "absent" && [0o644, 0o755].includes(existing);
    return isOurDefault && !record.settings.secret ? existing & privacy : (existing ?? fresh);
  }
  const expression = checkedMode(file, context);
  return isAsWritten && readsMode(expression) ? existing : applyMode(expression, existing ?? fresh);
}

function checkedMode({ path, mode = "" }: Declared, { host }: PlanContext): string {
  if (!isMode(mode)) throw pathError(host, path, notAMode(mode), ExitCode.metadata);
  return mode;
}

/** As chown(2) leaves it: without setuid, and without setgid if the group may run the file. */
function afterChown(mode: number): number {
  return mode & ~(mode & 0o010 ? 0o6000 : 0o4000);
}

function numericId(name: string): number | undefined {
  return /^\d+$/.test(name) ? Number(name) : undefined;
}

function unknown(kind: "user" | "group", name: string, { path }: Declared, context: PlanContext): number {
  if (context.preview) return unknownId;
  const message = `there is no ${kind} ${JSON.stringify(name)} on this host. Create it first, or give a numeric id.`;
  throw pathError(context.host, path, message, ExitCode.metadata);
}
