// The order that a transaction's paths must keep where folders come and go.

import { parentsOf } from "../common/index.js";
import { isFileOrLink, type Step } from "../plan/index.js";

export function depthOf({ seen }: Step): number {
  return parentsOf(seen.location).length;
}

/** The files and links that must go before a folder can be made in their place, be it declared or not. */
export function blockersAmong<Item extends Step>(steps: Item[]): Set<Item> {
  const folders = new Set(steps.filter(({ seen }) => seen.isBehind).flatMap(({ seen }) => parentsOf(seen.location)));
  return new Set(
    steps.filter(
      ({ seen, target }) =>
        target && isFileOrLink(seen.actual) && (target.kind === "folder" || folders.has(seen.location)),
    ),
  );
}

export function removesFolder({ seen, target }: Step): boolean {
  return seen.actual.kind === "folder" && target !== undefined && target.kind !== "folder";
}

export function makesFolder({ seen, target }: Step): boolean {
  return target?.kind === "folder" && seen.actual.kind !== "folder";
}

/** Folders that were there come back from the top, then files and links, and then new folders go from the bottom. */
export function inUndoOrder(steps: Step[]): Step[] {
  const blockers = blockersAmong(steps);
  // The sign gives the group, and the fraction the order by depth within it.
  const rank = (step: Step): number => {
    if (step.target && step.seen.actual.kind === "folder") return -1 / (1 + depthOf(step));
    return makesFolder(step) || blockers.has(step) ? 1 / (1 + depthOf(step)) : 0;
  };
  const ranks = new Map(steps.map((step) => [step, rank(step)]));
  return steps.toSorted((one, other) => (ranks.get(one) as number) - (ranks.get(other) as number));
}
