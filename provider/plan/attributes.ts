import { ExitCode } from "../common/index.js";
import { applyMode, isMode, notAMode } from "./mode.js";
import type { FileEntry, Observation, Ownership, PlanContext } from "./model.js";
import { pathError } from "./step.js";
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
  return { uid, gid, owner, group, mode: modeFor(file, existing, seen, context) };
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

function modeFor(
  file: Declared,
  existing: FileEntry | undefined,
  { record }: Observation,
  context: PlanContext,
): number {
  const fresh = (file.executable ? 0o755 : 0o644) & (file.secret ? 0o700 : 0o777);
  if (file.mode === undefined) return existing?.mode ?? fresh;
  if (!isMode(file.mode)) throw pathError(context.host, file.path, notAMode(file.mode), ExitCode.metadata);
  // An expression such as `g=u,u-w` gives another mode each time that it is applied.
  const applied = record?.settings.mode === file.mode && record.written?.kind === "file" ? record.written : undefined;
  if (existing && existing.mode === applied?.mode) return existing.mode;
  return applyMode(file.mode, existing?.mode ?? fresh);
}

function numericId(name: string): number | undefined {
  return /^\d+$/.test(name) ? Number(name) : undefined;
}

function unknown(kind: "user" | "group", name: string, { path }: Declared, context: PlanContext): number {
  if (context.preview) return unknownId;
  const message = `there is no ${kind} ${JSON.stringify(name)} on this host. Create it first, or give a numeric id.`;
  throw pathError(context.host, path, message, ExitCode.metadata);
}
