// Plans the paths that are given back, removed or rolled back.
import { hasDrifted } from "./declare.js";
import { heldBy, holdersOf } from "./holders.js";
import type { Observation, PathRecord, PlanContext, Step, UndoItem, Version } from "./model.js";
import { describe, inJournal, makeStep, pathError, requireKnown, sameContent } from "./step.js";
import type { Scope, Service } from "./types.js";

/** Decides how a path that is no longer declared becomes what we first found there. */
export function planRelease(
  seen: Observation,
  record: PathRecord,
  service: Service | undefined,
  context: PlanContext,
): Step {
  const { path, settings, written, original } = record;
  const { actual } = seen;
  const decision = { path, seen, service, serviceName: settings.service };
  if (!written || !original) return makeStep(decision, context);

  if (seen.displaced || actual.kind === "folder" || actual.kind === "special") {
    const reason = seen.displaced ? "A folder above it was replaced" : `It has become ${describe(actual)}`;
    const kept = original.copy ? ` The original is kept at ${inJournal(original.copy, context)}.` : "";
    return makeStep({ ...decision, drift: true, warnings: [`${reason}, so it is left alone.${kept}`] }, context);
  }
  requireKnown(seen, path, context);
  const drift = hasDrifted(seen, record);
  const precious = !sameContent(actual, written);
  return makeStep(
    { ...decision, ...restoring(original), inPlace: settings.inPlace, givesBack: true, drift, precious },
    context,
  );
}

/** Decides how `render --delete` removes a path. */
export function planRemoval(path: string, context: PlanContext): Step {
  const seen = context.inspection.at(path);
  const { actual, location, record } = seen;
  requireKnown(seen, path, context);
  if (actual.kind === "special" || `${context.inspection.journal}/`.startsWith(`${location}/`)) {
    const reason = actual.kind === "special" ? `It is ${describe(actual)}` : "It holds the journal";
    return makeStep({ path, seen, record, warnings: [`${reason}, so it is left alone.`] }, context);
  }
  const warnings = record?.owner ? [`The stack ${record.owner.stack} owns it, and will see this as drift.`] : [];
  const precious = !(record?.written && sameContent(actual, record.written));
  const kept = record?.owner ? record : undefined;
  const drift = hasDrifted(seen, record);
  return makeStep({ path, seen, record: kept, target: { kind: "absent" }, drift, precious, warnings }, context);
}

/** Decides how a path, and its record, become what they were before the runs that a rollback undoes. */
export function planUndo(item: UndoItem, scope: Scope, context: PlanContext): Step {
  const { path, before } = item;
  const seen = context.inspection.at(item.location);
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
  const decision = { path, seen, record, service: item.service?.commands, serviceName: item.service?.name };
  if (!before) return makeStep(decision, context);

  requireKnown(seen, path, context);
  const expected = present?.written ?? item.after;
  const drift = expected !== undefined && !sameContent(actual, expected);
  const ourFolder = actual.kind === "folder" && item.after?.kind === "folder" && before.kind === "absent";
  const movable = actual.kind === "absent" || (before.kind !== "folder" && ["file", "link"].includes(actual.kind));
  if (!movable && !ourFolder) {
    throw pathError(context.host, path, `${describe(actual)} is in the way. Move it away, then roll back again.`);
  }
  const precious = drift || !present?.written;
  const givesBack = !record && Boolean(present);
  return makeStep({ ...decision, ...restoring(before), inPlace: item.inPlace, givesBack, drift, precious }, context);
}

/** Gives each link the holders that its file has after these steps. A state knows of a link only through its file. */
export function withLinksHeldLikeFiles(steps: Step[]): Step[] {
  const files = new Map(steps.flatMap(({ record }) => (record?.owner ? [[record.path, record]] : [])));
  return steps.map((step) => {
    const { record } = step;
    const file = record?.linkTo === undefined ? undefined : files.get(record.linkTo);
    if (!record || file?.settings.symlink !== record.path) return step;
    const holders = holdersOf(file).map((holder) => ({ ...holder, path: record.path }));
    return { ...step, record: heldBy(record, holders) };
  });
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

function restoring(target: Version): Pick<Step, "target" | "chown"> {
  return { target, chown: target.kind === "file" ? `${target.uid}:${target.gid}` : undefined };
}
