// A declared path stays the same path when its folder is moved, though the journal knows it by its location.

import { isUnderHome } from "../common/index.js";
import { sameContent } from "./entry.js";
import type { Inspection, Observation, UndoItem, Version } from "./model.js";
import { followsLink } from "./settle.js";

/** Whether what we `left` at the location `then` went with its folder to where the path leads `now`. */
export function hasMoved(
  path: string,
  left: Version | undefined,
  then: Observation,
  now: Observation,
  inspection: Inspection,
): boolean {
  // With `on_link: follow`, the path is a link and the location is behind it.
  const isLinkToIt = now.actual.kind === "link" && left?.kind !== "link";
  if (now.location === then.location || now.obstacle || isLinkToIt) return false;
  const isInHome = (location: string): boolean => location.startsWith(`${inspection.homeLocation}/`);
  const isVacant = then.displaced || then.actual.kind === "absent";
  // A journal that lies in the home and speaks of another has come along with it, be it as a copy.
  const isNewHome = isUnderHome(path) && isInHome(now.location) && !isInHome(then.location);
  if (isNewHome && (isVacant || isInHome(inspection.journal))) return true;
  return Boolean(isVacant) && left !== undefined && sameContent(now.actual, left);
}

/** Gives each item of a rollback the location that its path has been moved to, if it has. */
export function followMoves(items: UndoItem[], inspection: Inspection): UndoItem[] {
  const created = new Set(items.filter(({ before }) => before?.kind === "absent").map(({ location }) => location));
  return items.map((item) => {
    const then = inspection.at(item.location);
    const now =
      (item.record && followsLink(item.record.settings) && inspection.behind(item.path)) || inspection.at(item.path);
    // A run that gave up one location and made the other moved the file itself, and is undone as it was done.
    if (!item.claimed || created.has(now.location)) return item;
    const isBehindLink = then.location !== item.location;
    const hasFollowed = isBehindLink
      ? now.record?.path === item.path
      : !then.record && hasMoved(item.path, now.record?.written ?? item.after, then, now, inspection);
    return hasFollowed ? { ...item, location: now.location } : item;
  });
}
