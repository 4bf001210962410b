// Passes a path from one user's journal to another's, so that the new user gives back the true original.

import { attributesOf, sameContent } from "./entry.js";
import { showPath } from "./messages.js";
import type { PathRecord, PlanContext, Step } from "./model.js";
import { makeStep } from "./step.js";
import type { Content } from "./types.js";

/** What one journal knows of a path, for another. */
export interface Bequest {
  /** As the heir declares it. */
  path: string;
  record: PathRecord;
  /** The original's bytes, if it is a file. */
  content?: Content;
  /** The user whose journal it comes from. */
  uid: number;
}

/** The heir's record afterwards, and where its journal must keep the original first. */
export function planInheritance(bequest: Bequest, shelf: string, context: PlanContext): Step & { copy?: string } {
  const { path, record, content } = bequest;
  const seen = context.inspection.at(path);
  const own = seen.record?.owner ? seen.record : undefined;
  const unchanged = (...warnings: string[]): Step => makeStep({ path, seen, record: seen.record, warnings }, context);
  if (!record.original) return unchanged();
  if (own && own.run !== context.run && cameFirst(own, record)) return unchanged();
  const { copy: former, ...original } = record.original;
  // Only root may vouch for, read or restore a file of another user's.
  const isEntitled = (uid: number): boolean =>
    uid === 0 || original.kind === "link" || uid === (attributesOf(original).uid ?? uid);
  if (!isEntitled(bequest.uid) || !isEntitled(context.inspection.self.uid) || (original.kind === "file" && !content)) {
    if (original.kind !== "file") return unchanged();
    return unchanged(
      `Its original stays in the former user's journal, as ${showPath(former ?? "")}, and will not come back.`,
    );
  }
  const copy = original.kind === "file" ? shelf + seen.location : undefined;
  const heir = {
    ...(own ?? record),
    written: own?.written ?? record.written,
    original: { ...original, copy },
    inherited: true,
  };
  return { ...makeStep({ path, seen, record: heir }, context), copy };
}

/** Whether the heir had the path before the other user, who then took the heir's file for the original. */
function cameFirst(heir: PathRecord, other: PathRecord): boolean {
  const tookOver = ({ original }: PathRecord, { written }: PathRecord): boolean =>
    original !== undefined && written !== undefined && sameContent(original, written);
  return tookOver(other, heir) && (heir.original?.kind === "absent" || !tookOver(heir, other));
}
