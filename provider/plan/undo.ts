// Plans a rollback.
import { parentsOf } from "../common/index.js";
import { Draft } from "./draft.js";
import { settleFolders } from "./emptying.js";
import { isFileOrLink, sameContent } from "./entry.js";
import { heldBy, holdersOf } from "./holders.js";
import { seenBehind } from "./making-way.js";
import { describe, pathError, requireKnown } from "./messages.js";
import type { Observation, PathRecord, Plan, PlanContext, Step, UndoItem } from "./model.js";
import { followMoves } from "./moves.js";
import { restoring } from "./restore.js";
import { makeStep } from "./step.js";
import type { Scope } from "./types.js";

/** Decides how paths, and their records, become what they were before the runs of these items, oldest first. */
export function planRollback(items: UndoItem[], scope: Scope, context: PlanContext): Plan {
  const { inspection } = context;
  const draft = new Draft(context, true);
  const merged = new Map(mergeUndoItems(followMoves(items, inspection)).map((item) => [item.location, item]));
  // A file or a link that gives way to a folder again, declared or not.
  const isBlocker = (location: string): boolean => {
    const before = merged.get(location)?.before?.kind;
    const seen = before === "folder" || before === "absent" ? inspection.at(location) : undefined;
    return seen?.location === location && isFileOrLink(seen.actual);
  };
  for (const item of merged.values()) {
    const blocker = parentsOf(item.location).findLast(isBlocker);
    const seen = blocker
      ? seenBehind(inspection.at(blocker), item.location.slice(blocker.length))
      : inspection.at(item.location);
    draft.attempt(item.path, item.service?.name, () => draft.add((within) => planUndo(item, seen, scope, within)));
  }
  const filled = draft.filledFolders();
  for (const [path, target] of items.flatMap(({ above = {} }) => Object.entries(above))) {
    if (!filled.has(path) || merged.has(path) || draft.at(path)) continue;
    const seen = inspection.at(path);
    if (seen.location !== path || seen.obstacle || seen.actual.kind !== "absent") continue;
    draft.add((within) =>
      makeStep({ path, seen, record: seen.record, ...restoring(target), made: true, unlisted: true }, within),
    );
  }
  settleFolders(draft, {
    fallbackOf: ({ target }) => (target?.kind === "absent" ? "linger" : "refuse"),
    releaseOf: () => undefined,
  });
  const { steps, problems } = draft.plan;
  return { steps: withLinksHeldLikeFiles(steps), problems };
}

/** One item for each path from those of several transactions, oldest first: from the first state to the last. */
export function mergeUndoItems(items: UndoItem[]): UndoItem[] {
  const merged = new Map<string, UndoItem>();
  for (const item of items) {
    const first = merged.get(item.location) ?? item;
    const { before, inPlace, service } = first.before ? first : item;
    const heirloom = first.heirloom ?? (item.record?.inherited ? item.record : undefined);
    merged.set(item.location, { ...first, before, inPlace, service, heirloom, after: item.after ?? first.after });
  }
  return [...merged.values()];
}

function planUndo(item: UndoItem, seen: Observation, scope: Scope, context: PlanContext): Step {
  const { path, before } = item;
  const { actual, record: present } = seen;
  if (seen.location !== item.location) {
    throw pathError(
      context.host,
      path,
      "a folder above it has become a link. Put the folder back, then roll back again.",
    );
  }
  if (item.claimed && present?.owner && present.owner.stack !== scope.stack) {
    const message = `the stack ${present.owner.stack} owns it now. Remove it from that stack, then roll back again.`;
    throw pathError(context.host, path, message);
  }
  const record = recordAfterUndo(item, present, scope);
  const decision = {
    path,
    seen,
    record,
    made: item.made,
    service: item.service?.commands,
    serviceName: item.service?.name,
  };
  if (!before) return makeStep(decision, context);

  requireKnown(seen, path, context);
  const expected = present?.written ?? item.after;
  const drift = expected !== undefined && !sameContent(actual, expected) && !seen.made;
  const isTree = before.kind === "folder" && before.mode === undefined;
  const isOurFolder = expected?.kind === "folder" || seen.made || before.kind === "folder";
  const isMovable = actual.kind === "folder" ? isOurFolder : actual.kind !== "special";
  if (actual.kind !== "absent" && (isTree || !isMovable)) {
    throw pathError(context.host, path, `${describe(actual)} is in the way. Move it away, then roll back again.`);
  }
  const precious = drift || !present?.written;
  const givesBack = !record && Boolean(present);
  return makeStep({ ...decision, ...restoring(before), inPlace: item.inPlace, givesBack, drift, precious }, context);
}

/** Gives each link the holders that its file has after these steps. A state knows of a link only through its file. */
function withLinksHeldLikeFiles(steps: Step[]): Step[] {
  const files = new Map(steps.flatMap(({ record }) => (record?.owner ? [[record.path, record]] : [])));
  return steps.map((step) => {
    const { record } = step;
    const file = record?.linkTo === undefined ? undefined : files.get(record.linkTo);
    if (!record || file?.settings.symlink !== record.path) return step;
    const holders = holdersOf(file).map((holder) => ({ ...holder, path: record.path }));
    return { ...step, record: heldBy(record, holders) };
  });
}

function recordAfterUndo(item: UndoItem, present: PathRecord | undefined, scope: Scope): PathRecord | undefined {
  const { record, claimed } = item;
  if (!claimed) return present?.owner ? present : record?.owner ? undefined : record;
  const heirloom = present?.inherited ? present : item.heirloom;
  const earlier = heirloom && !record?.inherited ? withHeirloom(item, heirloom) : record;
  if (!earlier?.owner) return earlier;
  // A link that is pointed back at another file goes with that file.
  if (present?.owner && present.linkTo === earlier.linkTo) return heldBy(earlier, holdersOf(present));
  const holders = holdersOf(earlier).map((holder) => ({ ...holder, stack: scope.stack }));
  // The host's own name may have changed with its stack's.
  return heldBy(earlier, holders.length === 1 ? [{ ...holders[0], host: scope.host }] : holders);
}

/** What this journal took for the original was our own file, written by another user, so the path stays ours. */
function withHeirloom({ record, before }: UndoItem, heirloom: PathRecord): PathRecord {
  if (record?.owner) return { ...record, original: heirloom.original, inherited: true };
  if (before === undefined || before.kind === "absent") return heirloom;
  const { copy: _copy, ...written } = before;
  return { ...heirloom, written, sha256: written.kind === "file" ? written.sha256 : undefined };
}
