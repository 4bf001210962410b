// Plans what `purge` and a recursive `absent` remove, and give back. A path that one has removed is a remnant: it has a
// record with its original, and no owner, so it stays with the entry whichever resource comes to hold that.

import { ExitCode, parentsOf } from "../common/index.js";
import type { Draft } from "./draft.js";
import type { Observation, PathRecord, PlanContext, Step, Tree } from "./model.js";
import type { Neighbour, Neighbourhood } from "./neighbourhood.js";
import { planRemoval, restoring } from "./restore.js";
import { type Declarer, serviceOf, sweeps } from "./settle.js";
import {
  type Decision,
  describe,
  inJournal,
  makeStep,
  pathError,
  requireKnown,
  sameContent,
  showPath,
} from "./step.js";

/** The most that one entry may put into the journal in one run. */
const limits = { bytes: 256 * 2 ** 20, paths: 100_000 };

/** An entry that sweeps, and where it is. */
export interface Sweeper {
  entry: Neighbour;
  location: string;
}

/** Adds a step for each stray below the entry of `own`. Those for folders hold only if they turn out empty. */
export function planStrays(draft: Draft, own: Step, entry: Neighbour, around: Neighbourhood, declarer: Declarer): void {
  const { context } = draft;
  const { location, actual, record, device } = own.seen;
  refuseDangerous({ entry, location }, context);
  if (actual.kind !== "folder" || own.seen.isBehind) return;
  const tree = context.inspection.treeAt(location);
  const pathOf = (below: string): string => entry.path + below.slice(location.length);
  const leave = (below: string, reason: string): void => {
    if (entry.recursive)
      throw pathError(
        context.host,
        pathOf(below),
        `${reason}, so ${showPath(entry.path)} cannot be removed. Remove it by hand.`,
      );
    own.change.warnings.push(`${showPath(pathOf(below))} is left alone: ${reason}. To silence this, add it to keep.`);
  };

  const candidates = listCandidates({ entry, location }, tree, around, context, leave);
  const strays: Observation[] = [];
  const spared = new Set<string>();
  for (const [at, seen] of context.inspection.look(candidates).entries()) {
    const below = candidates[at];
    if (seen.location !== below || seen.actual.kind === "absent" || parentsOf(below).some((each) => spared.has(each)))
      continue;
    if (seen.actual.kind === "special") leave(below, `it is ${describe(seen.actual)}, which the journal cannot keep`);
    else if (seen.actual.kind === "folder" && seen.device !== device) leave(below, mountPoint);
    else if (seen.record?.owner && sweeps(seen.record.settings) && !around.isLeaving(seen.record)) spared.add(below);
    else if (!seen.record?.owner && !seen.made && !draft.at(below) && !around.needs(pathOf(below))) strays.push(seen);
  }
  const bytes = strays.reduce((sum, { actual: each }) => sum + (each.kind === "file" ? each.size : 0), 0);
  if (bytes > limits.bytes) throw tooMuch(entry, `${limits.bytes / 2 ** 20} MiB`, context);

  const decision = { partOf: entry.path, service: serviceOf(entry, declarer), serviceName: entry.service };
  const drift = record !== undefined && sweeps(record.settings);
  for (const seen of strays) {
    const path = pathOf(seen.location);
    requireKnown(seen, path, context);
    draft.add((within) =>
      declarer.claim
        ? planRemnant({ ...decision, path, seen, drift }, location, within)
        : planRemoval(path, seen, within, decision),
    );
  }
}

const mountPoint = "it is a mount point";

/** All that is neither kept nor another entry's to sweep, with each folder before what it holds. */
function listCandidates(
  { entry, location }: Sweeper,
  tree: Tree,
  around: Neighbourhood,
  context: PlanContext,
  leave: (below: string, reason: string) => void,
): string[] {
  const isKept = keepMatcher(entry);
  const [candidates, kept]: string[][] = [[], []];
  for (const pending = [location]; pending.length > 0; ) {
    for (const below of tree.childrenOf(pending.pop() as string)) {
      const name = below.slice(location.length + 1);
      const declared = around.at(`${entry.path}/${name}`);
      if (isKept(name)) kept.push(below);
      else if (context.inspection.mounts.has(below) && !declared) leave(below, mountPoint);
      else if (name.includes("\ufffd")) leave(below, "its name is not UTF-8");
      else if (!declared || (declared.kind === "folder" && !declared.purge && !context.inspection.mounts.has(below))) {
        if (!declared) candidates.push(below);
        pending.push(below);
      }
    }
  }
  if (tree.isCut || candidates.length > limits.paths) throw tooMuch(entry, `${limits.paths} paths`, context);
  const complaint = tree.complaints.find((line) => !kept.some((path) => line.includes(path)));
  if (complaint === undefined) return candidates;
  throw pathError(
    context.host,
    entry.path,
    `cannot list all that is in it (${showPath(complaint)}). Use sudo, or a user who can.`,
  );
}

/** Decides how a path goes, so that the entry at `keptFor` can give back its original. */
export function planRemnant(
  decision: Omit<Decision, "target" | "record">,
  keptFor: string,
  context: PlanContext,
): Step {
  const { path, seen } = decision;
  const known = seen.record?.owner || seen.record?.keptFor ? seen.record : undefined;
  const isOurWork = known?.written !== undefined && sameContent(seen.actual, known.written);
  const isOriginal = !known?.owner && (known?.original?.kind ?? "absent") === "absent";
  const step = makeStep({ ...decision, target: { kind: "absent" }, precious: !isOurWork, isOriginal }, context);
  const original = isOriginal ? step.backup : known?.original;
  if (original === undefined || original.kind === "absent") return step;
  return { ...step, record: { path, run: context.run, settings: {}, keptFor, written: { kind: "absent" }, original } };
}

/** The declared entry that would remove whatever is at a path. */
export function sweeperOf(path: string, location: string, around: Neighbourhood): Sweeper | undefined {
  const entry = around.above(path).find(sweeps);
  if (!entry) return undefined;
  const rest = around.absolute(path).slice(around.absolute(entry.path).length);
  const isKept = [rest, ...parentsOf(rest)].some((each) => keepMatcher(entry)(each.slice(1)));
  return location.endsWith(rest) && !isKept ? { entry, location: location.slice(0, -rest.length) } : undefined;
}

/** Adds a step for each remnant of the entry that `own` gives back or changes, unless one still wants it gone. */
export function planReturns(draft: Draft, own: Step, around: Neighbourhood): void {
  const { inspection } = draft.context;
  const { location, record, formerly, displaced } = own.seen;
  if (displaced || !record) return;
  const { path: partOf, service: serviceName } = own.change;
  for (const keptFor of [location, ...(record.formerLocations ?? []), ...(formerly ? [formerly.location] : [])]) {
    const remnants = [...inspection.treeAt(keptFor).recorded]
      .filter((each) => each.startsWith(`${keptFor}/`))
      .sort()
      .map((each) => ({
        was: each,
        now: location + each.slice(keptFor.length),
        path: partOf + each.slice(keptFor.length),
      }))
      .map((each) => ({ ...each, sweeper: sweeperOf(each.path, each.now, around) }))
      .filter(({ now, path, sweeper }) => sweeper?.location !== location && !draft.at(now) && !around.at(path));
    inspection.look(remnants.flatMap(({ was, now }) => [was, now]));
    for (const { was, now, path, sweeper } of remnants) {
      const [recorded, present] = inspection.look([was, now]);
      const remnant = recorded.record;
      if (recorded.location !== was || remnant?.keptFor !== keptFor || (now !== was && present.record)) continue;
      const moved = { record: remnant, formerly: { location: was, record: recorded.fingerprint.record } };
      const decision = {
        path,
        partOf,
        serviceName,
        service: own.service,
        seen: now === was ? present : { ...present, ...moved },
      };
      draft.add((context) =>
        sweeper
          ? makeStep({ ...decision, record: { ...remnant, keptFor: sweeper.location } }, context)
          : planReturn(decision, remnant, context),
      );
    }
  }
}

/** What has turned up there since stays. */
export function planReturn(decision: Decision, { original }: PathRecord, context: PlanContext): Step {
  const { actual, displaced, obstacle } = decision.seen;
  const isFree = actual.kind === "absent" && !displaced && !obstacle;
  if (original && isFree) return makeStep({ ...decision, ...restoring(original), givesBack: true }, context);
  const isMissed = original?.copy !== undefined && original.kind !== "folder" && !sameContent(actual, original);
  const warnings = isMissed
    ? [`Something else is there now. The original is kept at ${inJournal(`${original.copy}`, context)}.`]
    : [];
  return makeStep({ ...decision, warnings }, context);
}

/** The paths as they were written have been judged already. Here their locations are. */
function refuseDangerous({ entry, location }: Sweeper, { host, inspection }: PlanContext): void {
  const refuse = (what: string): never => {
    const message = `${entry.purge ? "purge" : "recursive"} refuses ${showPath(location)}, which ${what}. Choose another path.`;
    throw pathError(host, entry.path, message, ExitCode.config);
  };
  const holds = (other: string): boolean => `${other}/`.startsWith(`${location}/`);
  if (parentsOf(location).length === 0) refuse("is directly under /");
  if (/^\/(?:home|Users)\/[^/]+$/.test(location) || [inspection.homeLocation, ...inspection.homes].some(holds)) {
    refuse("is a home, or holds one");
  }
  if (holds(inspection.journal)) refuse("holds the journal");
  if (entry.repository && inspection.look([entry.repository])[0].actual.kind !== "absent")
    refuse("holds the repository");
  if (entry.recursive && inspection.mounts.has(location)) refuse("is a mount point");
}

function tooMuch({ path, purge }: Neighbour, limit: string, { host }: PlanContext): Error {
  const remedy = `Remove the bulk by hand${purge ? ", or add it to keep" : ""}.`;
  return pathError(host, path, `more than ${limit} would go from it, which is too much for the journal. ${remedy}`);
}

const matchers = new Map<string, (name: string) => boolean>();

/** A wildcard with no slash matches a name at any depth. */
function keepMatcher({ keep = [] }: Neighbour): (name: string) => boolean {
  if (keep.length === 0) return () => false;
  const key = JSON.stringify(keep);
  const known = matchers.get(key);
  if (known) return known;
  const picomatch: (patterns: string[], options: object) => (name: string) => boolean = require("picomatch");
  const patterns = keep
    .map((each) => each.replace(/\/+$/, ""))
    .map((each) => (each.includes("/") ? each.replace(/^\.?\//, "") : `**/${each}`));
  matchers.set(key, picomatch(patterns, { dot: true, flags: "s", nonegate: true }));
  return matchers.get(key) as (name: string) => boolean;
}
