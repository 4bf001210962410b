import { parentsOf } from "../common/index.js";
import { type DeclaredFile, type Declarer, destinationOf, planFile, planLink } from "./declare.js";
import type { Applicant } from "./holders.js";
import { admitHolder, heldBy, holdersOf, isAmong, otherHolders, wishesOf } from "./holders.js";
import type { Observation, Plan, PlanContext, Step } from "./model.js";
import { planRelease, planRemoval } from "./restore.js";
import { attempt, makeStep, pathError, showPath } from "./step.js";
import type { Holder } from "./types.js";

/** That the paths of some owners be exactly these files. */
export interface PlanRequest extends Declarer, Applicant {
  files: DeclaredFile[];
  /** Paths that are not declared, yet stay as they are. */
  keep?: string[];
  remove?: string[];
  renewed?: ReadonlySet<string>;
}

/** Decides on every file, link and removal of a request. */
export function planRequest(request: PlanRequest, context: PlanContext): Plan {
  const plan: Plan = { steps: [], problems: [] };
  const declared = new Map<string, string>();
  const admit = ([path, wish]: [string, string], seen: Observation, decide: () => Step): Step => {
    const rival = declared.get(seen.location);
    declared.set(seen.location, path);
    if (rival !== undefined) {
      throw pathError(context.host, path, `it is the same file as ${showPath(rival)}. Declare it only once.`);
    }
    if (`${seen.location}/`.startsWith(`${context.inspection.journal}/`)) {
      throw pathError(context.host, path, "it is inside the journal. Choose another path.");
    }
    const holders = admitHolder(path, wish, seen, request, context);
    return withHolders(decide(), holders, request, context);
  };

  for (const file of request.files) {
    const { path, symlink, service } = file;
    const [own, link] = wishesOf(file, file.content.sha256);
    attempt(plan, path, service, () => {
      const seen = destinationOf(file, context);
      return admit(own, seen, () => planFile(file, seen, request, context));
    });
    if (symlink === undefined) continue;
    attempt(plan, symlink, service, () =>
      admit(link, context.inspection.at(symlink), () => planLink(file, symlink, request, context)),
    );
  }
  addReleases(plan, request, declared, context);
  addRemovals(plan, request.remove ?? [], declared, context);
  return plan;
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
  const isNews = !step.target && step.service !== undefined && (joins || renewed?.has(step.change.path));
  return { ...step, record: heldBy(step.record, holders), isNews };
}

function addReleases(plan: Plan, request: PlanRequest, declared: Map<string, string>, context: PlanContext): void {
  const { inspection } = context;
  const kept = new Set(request.keep?.flatMap((path) => [path, inspection.at(path).location]));
  const owned = new Set(request.owners.flatMap((owner) => inspection.ownedBy(owner)));

  for (const seen of owned) {
    const { record, location } = seen;
    const holder = holdersOf(record).find((each) => isAmong(each, request.owners));
    if (!record || !holder || declared.has(location)) continue;
    const { path } = holder;
    if (kept.has(location) || kept.has(path) || request.declares?.(path)) continue;
    const name = record.settings.service;
    const service =
      name !== undefined && Object.hasOwn(request.services, name) ? request.services[name] : record.service;
    const others = otherHolders(record, request);
    attempt(plan, path, name, () => {
      if (others.length === 0) return planRelease(seen, { ...record, path }, service, context);
      const warnings = [`It stays, as a file of ${namesOf(others)}.`];
      return makeStep({ path, seen, serviceName: name, record: heldBy(record, others), warnings }, context);
    });
  }
}

function namesOf(holders: Holder[]): string {
  return holders.map(({ host }) => host).join(", ");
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
