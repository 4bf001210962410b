import { parentsOf } from "../common/index.js";
import { type DeclaredFile, type Declarer, destinationOf, planFile, planLink } from "./declare.js";
import type { Observation, Plan, PlanContext } from "./model.js";
import { planRelease, planRemoval } from "./restore.js";
import { attempt, pathError, showPath } from "./step.js";
import type { Claim, Scope } from "./types.js";

/** That the paths of some owners be exactly these files. */
export interface PlanRequest extends Declarer {
  files: DeclaredFile[];
  /** Whose paths beyond `files` are given back. Their stacks count as ours. */
  owners: (Scope | Claim)[];
  /** Paths that are not declared, yet stay as they are. */
  keep?: string[];
  remove?: string[];
  force?: boolean;
  /** Whether a path's owner has declared it in this run. */
  declaredInRun?(seen: Observation): boolean;
}

/** Decides on every file, link and removal of a request. */
export function planRequest(request: PlanRequest, context: PlanContext): Plan {
  const plan: Plan = { steps: [], problems: [] };
  const declared = new Map<string, string>();
  const admit = (path: string, seen: Observation): void => {
    const rival = declared.get(seen.location);
    declared.set(seen.location, path);
    if (rival !== undefined) {
      throw pathError(context.host, path, `it is the same file as ${showPath(rival)}. Declare it only once.`);
    }
    requireAvailable(path, seen, request, context);
  };

  for (const file of request.files) {
    const { path, symlink, service } = file;
    attempt(plan, path, service, () => {
      const seen = destinationOf(file, context);
      admit(path, seen);
      return planFile(file, seen, request, context);
    });
    if (symlink === undefined) continue;
    attempt(plan, symlink, service, () => {
      admit(symlink, context.inspection.at(symlink));
      return planLink(file, symlink, request, context);
    });
  }
  addReleases(plan, request, declared, context);
  addRemovals(plan, request.remove ?? [], declared, context);
  return plan;
}

/** Whether two claims are one resource's. */
function sameClaim(one: Claim, other: Scope | Claim): boolean {
  return one.stack === other.stack && one.host === other.host && "resource" in other && one.resource === other.resource;
}

function requireAvailable(path: string, seen: Observation, request: PlanRequest, context: PlanContext): void {
  if (`${seen.location}/`.startsWith(`${context.inspection.journal}/`)) {
    throw pathError(context.host, path, "it is inside the journal. Choose another path.");
  }
  const holder = seen.record?.owner;
  if (!holder || !request.claim || request.owners.some((owner) => sameClaim(holder, owner))) return;
  if (!request.force && !request.owners.some(({ stack }) => stack === holder.stack)) {
    const remedy = "Remove it from that stack, or force this one to take it.";
    throw pathError(context.host, path, `the stack ${holder.stack} owns it. ${remedy}`);
  }
  if (holder.stack === request.claim.stack && request.declaredInRun?.(seen)) {
    const where = holder.host === request.claim.host ? "" : `, for the host ${holder.host}, which is the same machine`;
    throw pathError(
      context.host,
      path,
      `another resource of this stack declares it too${where}. Declare it only once.`,
    );
  }
}

function addReleases(plan: Plan, request: PlanRequest, declared: Map<string, string>, context: PlanContext): void {
  const { inspection } = context;
  const kept = new Set(request.keep?.flatMap((path) => [path, inspection.at(path).location]));
  const owned = new Set(request.owners.flatMap((owner) => inspection.ownedBy(owner)));
  for (const { location, record } of owned) if (record && kept.has(location)) kept.add(record.path);

  for (const seen of owned) {
    const { record } = seen;
    if (!record || declared.has(seen.location) || kept.has(record.path) || kept.has(record.linkTo ?? "")) continue;
    const name = record.settings.service;
    const service =
      name !== undefined && Object.hasOwn(request.services, name) ? request.services[name] : record.service;
    attempt(plan, record.path, name, () => planRelease(seen, record, service, context));
  }
}

/** What lies in a removed folder goes with it, and a folder that holds a declared file stays. */
function addRemovals(plan: Plan, paths: string[], declared: Map<string, string>, context: PlanContext): void {
  if (paths.length === 0) return;
  const needed = new Set([...declared.keys()].flatMap((location) => [location, ...parentsOf(location)]));
  const removed = new Map(paths.map((path) => [context.inspection.at(path).location, path]));
  for (const location of needed) removed.delete(location);
  for (const [location, path] of removed) {
    if (parentsOf(location).some((folder) => removed.has(folder))) continue;
    attempt(plan, path, undefined, () => planRemoval(path, context));
  }
}
