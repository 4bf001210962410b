import { ExitCode } from "../common/index.js";
import { applyMode, formatMode, isMode, notAMode } from "./mode.js";
import type { Entry, FileEntry, Observation, Ownership, PlanContext } from "./model.js";
import { pathError, sameContent } from "./step.js";
import type { FileSettings } from "./types.js";

/** Stands, in a preview, for the id of a user or group that does not exist yet. */
const unknownId = -1;

type Declared = FileSettings & { path: string };

/** The owner, group and mode that a file is to have. What is not declared stays, or is the default for a new file. */
export function attributesFor(file: Declared, seen: Observation, context: PlanContext): Ownership & { mode: number } {
  const existing = seen.actual.kind === "file" ? seen.actual : undefined;
  const base = existing ?? { ...context.inspection.self, ...seen.folderGroup };
  const { uid, owner } = ownerFor(file, base, context);
  const { gid, group } = groupFor(file, base, context);
  const isReowned = existing !== undefined && (existing.uid !== uid || existing.gid !== gid);
  const mode = modeFor(file, isReowned ? afterChown(existing.mode) : existing?.mode, seen, context);
  return { uid, gid, owner, group, mode };
}

/** Tells of a secret that is written into a file which others may read, where nobody has asked for that. */
export function secrecyWarnings(file: Declared, { actual, record }: Observation, target: Entry): string[] {
  if (!file.secret || file.mode !== undefined || target.kind !== "file" || (target.mode & 0o044) === 0) return [];
  if (record?.settings.secret && sameContent(actual, target)) return [];
  const readers = target.mode & 0o004 ? "everyone" : `the group ${target.group}`;
  return [`It holds a secret, and its mode ${formatMode(target.mode)} lets ${readers} read it. Declare its mode.`];
}

/** Whether any attribute that `settings` declares differs between two files. */
export function differInDeclared(one: FileEntry, other: FileEntry, settings: FileSettings): boolean {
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

function declaresGroup({ group, loginGroup }: FileSettings): boolean {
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
  if (!isMode(file.mode)) throw pathError(context.host, file.path, notAMode(file.mode), ExitCode.metadata);
  // An expression such as `g=u,u-w` gives another mode each time that it is applied.
  return isAsWritten ? existing : applyMode(file.mode, existing ?? fresh);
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
