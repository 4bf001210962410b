// Who holds a path. One resource does, unless several host names of a stack lead to one file, as with a shared home.

import type { TmplError } from "../common/index.js";
import { pathError } from "./messages.js";
import type { Observation, PathRecord, PlanContext } from "./model.js";
import type { Claim, Company, EntrySettings, Holder, Scope } from "./types.js";

/** Who a request acts for. */
export interface Applicant extends Company {
  /** Absent for `render`. */
  claim?: Claim;
  /** Whose paths beyond the declared ones are given back. Their stacks count as ours. */
  owners: (Scope | Claim)[];
  force?: boolean;
  /** Whether a path's owner has declared it in this run. */
  declaredInRun?(seen: Observation): boolean;
}

/** The owner first. */
export function holdersOf(record: PathRecord | undefined): Holder[] {
  return record?.owner ? [Object.assign({}, record.owner, { path: record.path }), ...(record.sharers ?? [])] : [];
}

/** The record with these holders in place of its own. */
export function heldBy(record: PathRecord, [{ path, ...owner }, ...sharers]: Holder[]): PathRecord {
  return { ...record, path, owner, sharers: sharers.length > 0 ? sharers : undefined };
}

/** Whether a holder is that resource, or one of that scope. */
export function isAmong(holder: Claim, owners: (Scope | Claim)[]): boolean {
  return owners.some(
    (owner) =>
      holder.stack === owner.stack &&
      holder.host === owner.host &&
      (!("resource" in owner) || holder.resource === owner.resource),
  );
}

/** The paths that an entry takes up. */
export function pathsOfEntry({ path, symlink }: EntrySettings & { path: string }): string[] {
  return symlink === undefined ? [path] : [path, symlink];
}

/** For each path of an entry, its wish: a text that is equal just if two hosts can share that path. */
export function wishesOf(
  entry: EntrySettings & { path: string },
  sha256: string | undefined,
): [path: string, wish: string][] {
  const { path, symlink, kind, owner, group, loginGroup, mode, to, purge, keep, recursive } = entry;
  if (kind) return [[path, JSON.stringify({ kind, owner, group, loginGroup, mode, to, purge, keep, recursive })]];
  const own: [string, string] = [path, JSON.stringify([sha256, owner, group, loginGroup, mode])];
  return symlink === undefined ? [own] : [own, [symlink, `link to ${path}`]];
}

/** The reverse of `wishesOf`, for a folder, a link or an absence. Of a file it gives only the path. */
export function entryOfWish(path: string, wish: string): EntrySettings & { path: string } {
  return { ...(wish.startsWith("{") && JSON.parse(wish)), path };
}

/** The error of two host names that want different things in one file. */
export function conflict(host: string, path: string, other: string): TmplError {
  const problem = `the host ${other} is the same machine, or shares this folder, and declares it differently.`;
  return pathError(host, path, `${problem} Give each a path of its own, or both the same content.`);
}

/** Who holds a path once the applicant has declared it. Throws if that cannot be. */
export function admitHolder(
  path: string,
  wish: string,
  seen: Observation,
  applicant: Applicant,
  context: PlanContext,
): Holder[] {
  const { claim, owners, force } = applicant;
  if (!claim) return [];
  const present = holdersOf(seen.record);
  const ourStacks = [claim.stack, ...owners.map(({ stack }) => stack), ...(applicant.formerStacks ?? [])];
  const stranger = present.find(({ stack }) => !ourStacks.includes(stack));
  if (stranger && !force) {
    const remedy = "Remove it from that stack, or force this one to take it.";
    throw pathError(context.host, path, `the stack ${stranger.stack} owns it. ${remedy}`);
  }
  const isRival = (holder: Holder): boolean =>
    holder.stack === claim.stack &&
    present.length === 1 &&
    !isAmong(holder, owners) &&
    Boolean(applicant.declaredInRun?.(seen));
  const own = { ...claim, path };
  const holders = present.flatMap((holder): Holder[] => {
    if (holder.host === claim.host && isRival(holder)) {
      throw pathError(context.host, path, "another resource of this stack declares it too. Declare it only once.");
    }
    if (!ourStacks.includes(holder.stack)) return [];
    if (holder.host === claim.host) return [own];
    const theirs = applicant.wishOf?.(holder) ?? (isRival(holder) ? recordedWish(seen.record) : undefined);
    if (typeof theirs === "string" && theirs !== wish) throw conflict(context.host, path, holder.host);
    return remains(holder, applicant) ? [holder] : [];
  });
  return holders.includes(own) ? holders : [...holders, own];
}

/** The holders that still declare a path once the applicant has given it up. */
export function otherHolders(record: PathRecord, applicant: Applicant): Holder[] {
  return holdersOf(record).filter((holder) => !isAmong(holder, applicant.owners) && remains(holder, applicant));
}

/** A host that we know nothing of is taken to declare what it did, unless it went with the stack's former name. */
function remains(holder: Holder, applicant: Applicant): boolean {
  const wish = applicant.wishOf?.(holder);
  return wish === undefined ? holder.stack === applicant.claim?.stack : wish !== null;
}

function recordedWish(record: PathRecord | undefined): string | undefined {
  if (record?.linkTo !== undefined) return wishesOf({ path: record.linkTo, symlink: record.path }, undefined)[1][1];
  return record && wishesOf({ ...record.settings, path: record.path }, record.sha256)[0][1];
}
