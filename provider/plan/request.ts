// The planner's main pass, which calls the others in turn.

import { isDeepStrictEqual } from "node:util";
import { isWithin, parentsOf } from "../common/index.js";
import type { DeclaredEntry } from "./declare.js";
import { destinationOf, wantedBy, wantedBySymlink } from "./declare.js";
import type { Decide } from "./draft.js";
import { Draft } from "./draft.js";
import type { Fallback } from "./emptying.js";
import { settleFolders } from "./emptying.js";
import type { Applicant } from "./holders.js";
import { admitHolder, heldBy, holdersOf, isAmong, otherHolders, pathsOfEntry, wishesOf } from "./holders.js";
import { blockerOf, placeOf, requireFolders } from "./making-way.js";
import { pathError, showPath } from "./messages.js";
import type { Observation, PathRecord, Plan, PlanContext, Step } from "./model.js";
import { Neighbourhood } from "./neighbourhood.js";
import { isUnwanted, planRemnant, planReturns } from "./remnants.js";
import { planRelease, planRemoval } from "./restore.js";
import type { Declarer, Wanted } from "./settle.js";
import { serviceOf, settle, sweeps } from "./settle.js";
import { makeStep } from "./step.js";
import { planStrays } from "./sweep.js";
import type { Holder } from "./types.js";

/** A request that the paths of some owners be exactly these entries. */
export interface PlanRequest extends Declarer, Applicant {
  files: DeclaredEntry[];
  /** Paths that are not declared, yet stay as they are. */
  keep?: string[];
  /** For `render`: paths to remove. A folder among them goes if that leaves it empty. */
  remove?: string[];
  /** The paths whose content is new to this host, whose service is due even if a host that shares them wrote it. */
  renewed?: ReadonlySet<string>;
}

/** Decides on every entry of a request, on what it no longer declares, and on all that follows from those. */
export function planRequest(request: PlanRequest, context: PlanContext): Plan {
  const draft = new Draft(context);
  const around = new Neighbourhood(request, context.inspection);
  const { declared, steps } = addEntries(draft, request, around);
  const released = addReleases(draft, request, around, declared);
  addRemovals(draft, request.remove ?? [], declared);

  const inTurn = (some: Iterable<Step>, work: (step: Step) => void): void => {
    for (const step of some) draft.attempt(step.change.path, step.change.service, () => work(step));
  };
  inTurn(steps.keys(), (step) => {
    const entry = steps.get(step);
    if (entry && sweeps(entry)) planStrays(draft, step, entry, around, request);
  });
  inTurn([...steps.keys(), ...released], (step) => {
    if (request.claim && changesSweep(step)) planReturns(draft, step, around);
  });
  settleFolders(draft, {
    fallbackOf: (step) => fallbackOf(step, steps.has(step), around),
    releaseOf: (seen) => {
      const isLeaving = around.isLeaving(seen.record);
      return isLeaving === false ? undefined : { decide: releaseOf(seen, request, around), isSure: isLeaving === true };
    },
  });
  inTurn(steps.keys(), (step) => {
    if (step.target === undefined || step.target.kind === "absent") return;
    const blocker = step.seen.isBehind ? blockerOf(step.change.path, around, context) : undefined;
    if (blocker?.record && !around.at(blocker.record.path))
      draft.require(step, blocker.location, releaseOf(blocker, request, around));
    requireFolders(draft, step, around, request.claim);
  });
  return draft.plan;
}

/** Gives the path that declares each location, and each step with its entry. That of a file's link has none. */
function addEntries(
  draft: Draft,
  request: PlanRequest,
  around: Neighbourhood,
): { declared: Map<string, string>; steps: Map<Step, DeclaredEntry | undefined> } {
  const { context } = draft;
  const declared = new Map<string, string>();
  const steps = new Map<Step, DeclaredEntry | undefined>();
  const admit = ([path, wish]: [string, string], seen: Observation, want: (within: PlanContext) => Wanted): Step => {
    const rival = declared.get(seen.location);
    declared.set(seen.location, path);
    if (rival !== undefined) {
      throw pathError(context.host, path, `it is the same file as ${showPath(rival)}. Declare it only once.`);
    }
    if (isWithin(seen.location, context.inspection.journal)) {
      throw pathError(context.host, path, "it is inside the journal. Choose another path.");
    }
    const holders = admitHolder(path, wish, seen, request, context);
    return draft.add((within) => withHolders(settle(want(within), seen, request, within), holders, request, within));
  };

  for (const entry of request.files) {
    const { path, service } = entry;
    const [own, link] = wishesOf(entry, entry.kind ? undefined : entry.content.sha256);
    draft.attempt(path, service, () => {
      const seen = placeOf(path, around, context, () => destinationOf(entry, context));
      steps.set(
        admit(own, seen, (within) => wantedBy(entry, seen, within)),
        entry,
      );
    });
    if (entry.kind || link === undefined) continue;
    const [symlink] = link;
    draft.attempt(symlink, service, () => {
      const seen = placeOf(symlink, around, context, () => context.inspection.at(symlink));
      steps.set(
        admit(link, seen, (within) => wantedBySymlink(entry, symlink, seen, within)),
        undefined,
      );
    });
  }
  return { declared, steps };
}

/** Whether an entry stops removing some of what it did. */
function changesSweep({ seen: { record: before }, record: after }: Step): boolean {
  if (!before?.hasRemnants) return false;
  return !after?.hasRemnants || !isDeepStrictEqual(before.settings.keep, after.settings.keep);
}

function fallbackOf({ change, seen, target }: Step, isDeclared: boolean, around: Neighbourhood): Fallback {
  if (isDeclared || target?.kind !== "absent") return "refuse";
  if (!around.holderOf(seen.record) || change.partOf !== undefined) return "spare";
  return "linger";
}

function withHolders(
  step: Step,
  holders: Holder[],
  { claim, wishOf, renewed }: PlanRequest,
  { run }: PlanContext,
): Step {
  if (!step.record || holders.length < 2) return step;
  const unheard = holders.filter((holder) => holder.host !== claim?.host && wishOf?.(holder) === undefined);
  if (step.target && unheard.length > 0) step.change.warnings.push(`It is a file of ${namesOf(unheard)} too.`);
  const { record } = step.seen;
  const joins = record?.run === run && holdersOf(record).every(({ host }) => host !== claim?.host);
  const isNews = !step.target && step.service !== undefined && (step.isNews || joins || renewed?.has(step.change.path));
  return { ...step, record: heldBy(step.record, holders), isNews };
}

function addReleases(draft: Draft, request: PlanRequest, around: Neighbourhood, declared: Map<string, string>): Step[] {
  const { inspection } = draft.context;
  const kept = new Set(request.keep?.flatMap((path) => [path, inspection.at(path).location]));
  const own = new Set(request.files.flatMap(pathsOfEntry));
  const released: Step[] = [];

  for (const seen of new Set(request.owners.flatMap((owner) => inspection.ownedBy(owner)))) {
    const { record, location } = seen;
    const holder = holdersOf(record).find((each) => isAmong(each, request.owners));
    if (!record || !holder || declared.has(location)) continue;
    const { path } = holder;
    if (kept.has(location) || kept.has(path) || (!own.has(path) && request.neighbours?.has(path))) continue;
    const serviceName = record.settings.service;
    const others = otherHolders(record, request);
    const warnings = [`It stays, as a file of ${namesOf(others)}.`];
    const leave: Decide = (context) =>
      makeStep({ path, seen, serviceName, record: heldBy(record, others), warnings }, context);
    draft.attempt(path, serviceName, () => {
      released.push(draft.add(others.length === 0 ? releaseOf(seen, request, around, path) : leave));
    });
  }
  return released;
}

/** Where a declared entry would remove the original at once, it does not come back, but passes to that entry. */
function releaseOf(seen: Observation, request: PlanRequest, around: Neighbourhood, declaredAs?: string): Decide {
  const record = seen.record as PathRecord;
  const path = declaredAs ?? record.path;
  const service = serviceOf(record.settings, request) ?? record.service;
  return (context) => {
    const step = planRelease(seen, { ...record, path }, service, context);
    const isNeeded = record.original?.kind === "folder" && around.needs(path);
    const isLeftAlone = seen.displaced || seen.actual.kind === "special";
    if (
      step.change.after.kind === "absent" ||
      isNeeded ||
      isLeftAlone ||
      !isUnwanted(path, seen.location, around, context)
    )
      return step;
    const decision = { path, seen, service, serviceName: record.settings.service, drift: step.change.drift };
    return planRemnant(decision, context);
  };
}

function namesOf(holders: Holder[]): string {
  return holders.map(({ host }) => host).join(", ");
}

/** A folder that holds a declared path stays. */
function addRemovals(draft: Draft, paths: string[], declared: Map<string, string>): void {
  if (paths.length === 0) return;
  const needed = new Set([...declared.keys()].flatMap((location) => [location, ...parentsOf(location)]));
  for (const path of paths) {
    const seen = draft.context.inspection.at(path);
    if (!needed.has(seen.location))
      draft.attempt(path, undefined, () => draft.add((context) => planRemoval(path, seen, context)));
  }
}
