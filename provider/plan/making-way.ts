// What must be done above a path before it can be written: a file or link of ours gives way, and declared folders come first.

import { destinationOf, wantedBy } from "./declare.js";
import type { Draft } from "./draft.js";
import type { Observation, PlanContext, Step } from "./model.js";
import type { Neighbourhood } from "./neighbourhood.js";
import { isOurs, settle } from "./settle.js";
import type { Claim, DesiredFolder } from "./types.js";

/** The file or link of ours that lies above a path, and is to become a folder. */
export function blockerOf(path: string, around: Neighbourhood, { inspection }: PlanContext): Observation | undefined {
  const blocks = (seen: Observation): boolean => {
    const { record } = seen;
    if (!record || !around.absolute(path).startsWith(`${around.absolute(record.path)}/`)) return false;
    if (around.at(record.path)?.kind === "folder") return isOurs(seen, "file", "link");
    return around.isLeaving(record) === true && record.original?.kind === "absent";
  };
  return inspection.inTheWay.filter(blocks).sort((one, other) => one.location.length - other.location.length)[0];
}

/** A path as it will be once its blocker has gone. `rest` is its part below the blocker. */
export function seenBehind({ location, place, exposure, folderGroup }: Observation, rest: string): Observation {
  const nothing = { actual: { kind: "absent" }, hardLinks: 0, fingerprint: {}, isBehind: true } as const;
  return { ...nothing, location: location + rest, place: place && place + rest, exposure, folderGroup };
}

/** Where an entry's path is: past a blocker, if it has one. Otherwise `direct` says. */
export function placeOf(
  path: string,
  around: Neighbourhood,
  context: PlanContext,
  direct: () => Observation,
): Observation {
  const blocker = context.inspection.inTheWay.length === 0 ? undefined : blockerOf(path, around, context);
  if (!blocker?.record) return direct();
  return seenBehind(blocker, around.absolute(path).slice(around.absolute(blocker.record.path).length));
}

/** Has the transaction of `step` first make, or put right, the folders that are declared above it. */
export function requireFolders(draft: Draft, step: Step, around: Neighbourhood, claim: Claim | undefined): void {
  const { context } = draft;
  const folders = around.above(step.change.path).filter(({ kind }) => kind === "folder") as DesiredFolder[];
  context.inspection.lookFor(folders);
  for (const folder of folders.reverse()) {
    const seen = placeOf(folder.path, around, context, () => destinationOf(folder, context));
    const isOthers = seen.record?.owner !== undefined && !around.holderOf(seen.record);
    // A preview shows such a folder as a row of its own resource's.
    if (isOthers || (context.preview && !seen.isBehind)) continue;
    draft.require(step, seen.location, (within) => planAhead(folder, seen, claim, within));
  }
}

/** Makes a declared folder for another resource. The record is marked `ahead`, so that one still runs its service. */
function planAhead(folder: DesiredFolder, seen: Observation, claim: Claim | undefined, context: PlanContext): Step {
  const step = settle(
    wantedBy({ ...folder, service: undefined }, seen, context),
    seen,
    { claim, services: {} },
    context,
  );
  if (!step.record) return step;
  const { written, original } = step.record;
  const held = seen.record?.owner ? seen.record : { ...step.record, owner: undefined };
  const made = !held.owner && original?.kind === "absent";
  return { ...step, made, record: { ...held, written, original, ahead: true } };
}
