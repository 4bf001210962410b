// Plans what `purge` and a recursive `absent` remove.

import { ExitCode, isWithin, parentsOf } from "../common/index.js";
import type { Draft } from "./draft.js";
import { keepMatcher } from "./keep.js";
import { describe, pathError, requireKnown, showPath } from "./messages.js";
import type { Observation, PlanContext, Step, Tree } from "./model.js";
import type { Neighbour, Neighbourhood } from "./neighbourhood.js";
import { planRemnant } from "./remnants.js";
import { planRemoval } from "./restore.js";
import { type Declarer, serviceOf, sweeps } from "./settle.js";

/** The most that one entry may put into the journal in one run. */
const limits = { bytes: 256 * 2 ** 20, paths: 100_000 };

/** An entry that sweeps, and where it is. */
interface Sweeper {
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
    if (seen.actual.kind === "absent" || parentsOf(below).some((each) => spared.has(each))) continue;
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
        ? planRemnant({ ...decision, path, seen, drift }, within)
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
  const complaint = tree.complaints.find((line) => !kept.some((path) => names(line, path)));
  if (complaint === undefined) return candidates;
  throw pathError(
    context.host,
    entry.path,
    `cannot list all that is in it (${showPath(complaint)}). Use sudo, or a user who can.`,
  );
}

/** Whether find's complaint is about this path or one below it, and not about a longer name. */
function names(complaint: string, path: string): boolean {
  return [..."/:'’"].some((end) => complaint.includes(path + end));
}

/** The paths as they were written have been judged already. Here their locations are. */
function refuseDangerous({ entry, location }: Sweeper, { host, inspection }: PlanContext): void {
  const refuse = (what: string): never => {
    const message = `${entry.purge ? "purge" : "recursive"} refuses ${showPath(location)}, which ${what}. Choose another path.`;
    throw pathError(host, entry.path, message, ExitCode.config);
  };
  const holds = (other: string): boolean => isWithin(other, location);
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
