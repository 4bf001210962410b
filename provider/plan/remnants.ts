// A path that a `purge` or a recursive `absent` has removed is a remnant. It has a record with its original, and no owner,
// so it stays away whichever resource holds the entry, and comes back once no entry above it wants it gone.

import { parentsOf } from "../common/index.js";
import type { Draft } from "./draft.js";
import { isFileOrLink, sameContent, showableCopy } from "./entry.js";
import { keepMatcher } from "./keep.js";
import { seenBehind } from "./making-way.js";
import { inJournal } from "./messages.js";
import type { Observation, PathRecord, PlanContext, Step } from "./model.js";
import type { Neighbourhood } from "./neighbourhood.js";
import { restoring } from "./restore.js";
import { sweeps } from "./settle.js";
import { type Decision, makeStep } from "./step.js";

/** Decides how a path goes, and leaves a remnant if it has an original. */
export function planRemnant(decision: Omit<Decision, "target" | "record">, context: PlanContext): Step {
  const { path, seen } = decision;
  const known = seen.record?.owner || seen.record?.remnant ? seen.record : undefined;
  const isOurWork = known?.written !== undefined && sameContent(seen.actual, known.written);
  const isOriginal = !known?.owner && (known?.original?.kind ?? "absent") === "absent";
  const step = makeStep({ ...decision, target: { kind: "absent" }, precious: !isOurWork, isOriginal }, context);
  const original = isOriginal ? step.backup : known?.original;
  if (original === undefined || original.kind === "absent") return step;
  return {
    ...step,
    record: { path, run: context.run, settings: {}, remnant: true, written: { kind: "absent" }, original },
  };
}

/** Whether an entry that is declared above a path would remove whatever is there, or leaves no room for it. */
export function isUnwanted(
  path: string,
  location: string,
  around: Neighbourhood,
  { inspection }: PlanContext,
): boolean {
  const above = around.above(path);
  const entry = above.find(({ kind }) => kind !== "folder") ?? above.find(sweeps);
  if (!entry) return false;
  const rest = around.absolute(path).slice(around.absolute(entry.path).length);
  if (location !== around.absolute(path)) {
    // A link on the way may be the entry itself, or lie below it, and then the path is not in it at all.
    inspection.lookFor([{ kind: "folder", path: entry.path }]);
    if (inspection.at(entry.path).location + rest !== location) return false;
  }
  return ![rest, ...parentsOf(rest)].some((each) => keepMatcher(entry)(each.slice(1)));
}

/** Adds a step for each remnant that can come back, below the entry that `own` gives back or changes. */
export function planReturns(draft: Draft, own: Step, around: Neighbourhood): void {
  const { inspection } = draft.context;
  const { location, record, formerly, displaced } = own.seen;
  if (displaced || !record) return;
  const { path: partOf, service: serviceName } = own.change;
  for (const root of [location, ...(record.formerLocations ?? []), ...(formerly ? [formerly.location] : [])]) {
    const rests = [...inspection.treeAt(root).recorded]
      .flatMap((each) => (each.startsWith(`${root}/`) ? each.slice(root.length) : []))
      .filter((rest) => !isUnwanted(partOf + rest, location + rest, around, draft.context))
      .sort();
    const all = inspection.look(rests.flatMap((rest) => [root + rest, location + rest]));
    if (draft.context.preview)
      inspection.wantTexts(all.flatMap(({ record: each }) => (each?.remnant ? showableCopy(each.original) : [])));
    /** Paths of other resources, each of which gives back what lies below it. */
    const others = new Set<string>();
    for (const rest of rests) {
      const [recorded, present] = inspection.look([root + rest, location + rest]);
      const path = partOf + rest;
      if (recorded.record?.hasRemnants && !draft.at(recorded.location)) others.add(rest);
      if (!recorded.record?.remnant || (recorded !== present && present.record)) continue;
      if (draft.at(present.location) || around.at(path) || parentsOf(rest).some((each) => others.has(each))) continue;
      const remnant = recorded.record;
      const seen = pastBlocker(draft, present);
      const moved = recorded !== present && {
        record: remnant,
        formerly: { location: recorded.location, record: recorded.fingerprint.record },
      };
      const decision = { path, partOf, serviceName, service: own.service, seen: { ...seen, ...moved } };
      draft.add((context) => planReturn(decision, remnant, context));
    }
  }
}

/** A path as it will be if the draft turns a file or a link above it into a folder. */
function pastBlocker(draft: Draft, seen: Observation): Observation {
  const { location, record, fingerprint } = seen;
  const blocker = parentsOf(location)
    .map((parent) => draft.at(parent))
    .findLast((step) => step?.target?.kind === "folder" && isFileOrLink(step.seen.actual));
  if (!blocker) return seen;
  return {
    ...seenBehind(blocker.seen, location.slice(blocker.seen.location.length)),
    record,
    fingerprint: { record: fingerprint.record },
  };
}

/** What has turned up there since stays, unless it is only a folder that we made for a path. */
function planReturn(decision: Decision, { original }: PathRecord, context: PlanContext): Step {
  const { actual, displaced, obstacle, made } = decision.seen;
  const isFree = (actual.kind === "absent" && !displaced && !obstacle) || (made && original?.kind === "folder");
  if (original && isFree) return makeStep({ ...decision, ...restoring(original), givesBack: true }, context);
  const copy = original?.kind === "folder" || (original && sameContent(actual, original)) ? undefined : original?.copy;
  const warnings = copy ? [`Something else is there now. The original is kept at ${inJournal(copy, context)}.`] : [];
  return makeStep({ ...decision, warnings }, context);
}
