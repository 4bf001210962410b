// Plans a path that is given back, or that `render` removes.
import { isWithin } from "../common/index.js";
import { attributesOf, isFileOrLink, sameContent } from "./entry.js";
import { describe, inJournal, requireKnown } from "./messages.js";
import type { Observation, PathRecord, PlanContext, Step, Version } from "./model.js";
import { hasDrifted, ownedByStack } from "./settle.js";
import { type Decision, makeStep } from "./step.js";
import type { Service } from "./types.js";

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

  const reason = seen.made && original.kind === "folder" ? undefined : whyLeftAlone(seen, written);
  if (reason !== undefined) {
    const kept =
      original.copy && original.kind !== "folder"
        ? ` The original is kept at ${inJournal(original.copy, context)}.`
        : "";
    return makeStep({ ...decision, drift: true, warnings: [`${reason}, so it is left alone.${kept}`] }, context);
  }
  requireKnown(seen, path, context);
  const drift = !seen.made && hasDrifted(seen, record);
  const precious = !sameContent(actual, written);
  return makeStep(
    { ...decision, ...restoring(original), inPlace: settings.inPlace, givesBack: true, drift, precious },
    context,
  );
}

/** Decides how `render` removes a path. */
export function planRemoval(path: string, seen: Observation, context: PlanContext, how: Partial<Decision> = {}): Step {
  const { actual, location, record } = seen;
  requireKnown(seen, path, context);
  if (actual.kind === "special" || isWithin(context.inspection.journal, location)) {
    const reason = actual.kind === "special" ? `It is ${describe(actual)}` : "It holds the journal";
    return makeStep({ path, seen, record, warnings: [`${reason}, so it is left alone.`] }, context);
  }
  const warnings = record?.owner ? [ownedByStack(record.owner)] : [];
  const precious = !(record?.written && sameContent(actual, record.written));
  const kept = record?.owner || record?.remnant ? record : undefined;
  const drift = hasDrifted(seen, record);
  const decision = { ...how, path, seen, record: kept, drift, precious, isOriginal: !record, warnings };
  return makeStep({ ...decision, target: { kind: "absent" } }, context);
}

/** The part of a decision that brings a version back. */
export function restoring(target: Version): Pick<Step, "target" | "chown"> {
  const { uid, gid } = attributesOf(target);
  // A link's copy has its owner, which only root could set.
  return { target, chown: uid === undefined || (target.kind === "link" && target.copy) ? undefined : `${uid}:${gid}` };
}

function whyLeftAlone({ actual, displaced }: Observation, written: Version): string | undefined {
  if (displaced) return "A folder above it was replaced";
  if (actual.kind === "absent" || actual.kind === written.kind || (isFileOrLink(actual) && isFileOrLink(written)))
    return undefined;
  return `It has become ${describe(actual)}`;
}
