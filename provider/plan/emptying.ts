// A folder goes only once all that is in it has. This pass holds each step that removes or replaces one to that.

import type { Decide, Draft } from "./draft.js";
import { pathError, showPath } from "./messages.js";
import type { Observation, PlanContext, Step, Tree } from "./model.js";
import { makeStep } from "./step.js";

/** What becomes of a folder that is not emptied: an error, no step at all, or it goes later, once it is empty. */
export type Fallback = "refuse" | "spare" | "linger";

interface EmptyingRules {
  fallbackOf(step: Step): Fallback;
  /** How another resource's path is given back, if it is leaving. `isSure` says that we may do that for it. */
  releaseOf(seen: Observation): { decide: Decide; isSure: boolean } | undefined;
}

/** What must go before a folder can. Without `decide`, the draft has a step for it. */
interface Removal {
  location: string;
  decide?: Decide;
  /** Only another resource's delete may remove it. */
  isOthers?: boolean;
}

/** The removals that empty a folder, or the first thing that stays in it. */
type Emptying = Removal[] | string;

export function settleFolders(draft: Draft, rules: EmptyingRules): void {
  const leaving = draft.steps.filter(
    ({ seen, target }) => seen.actual.kind === "folder" && target && target.kind !== "folder",
  );
  if (leaving.length === 0) return;
  const emptier = new Emptier(draft, rules);
  // The outermost first, so that one listing serves all that lie in it.
  const byDepth = leaving.toSorted((one, other) => one.seen.location.length - other.seen.location.length);
  for (const step of byDepth) emptier.settle(step);
}

class Emptier {
  private readonly filled: Set<string>;
  private readonly emptyings = new Map<string, Emptying>();
  private readonly settled = new Set<Step>();

  constructor(
    private readonly draft: Draft,
    private readonly rules: EmptyingRules,
  ) {
    this.filled = draft.filledFolders();
  }

  settle(step: Step): void {
    const { draft } = this;
    const { location } = step.seen;
    if (this.settled.has(step)) return;
    this.settled.add(step);
    draft.attempt(step.change.path, step.change.service, () => {
      try {
        this.decide(step, this.emptyingOf(location));
      } catch (error) {
        draft.drop(location);
        throw error;
      }
    });
  }

  private decide(step: Step, emptying: Emptying): void {
    const { draft } = this;
    const fallback = this.rules.fallbackOf(step);
    const isOwn = ({ location, decide }: Removal): boolean => {
      const own = draft.at(location);
      return own ? draft.areTogether(own, step) && own.target !== undefined : decide?.(draft.context).unlisted === true;
    };
    const staying = typeof emptying === "string" ? emptying : emptying.find(({ isOthers }) => isOthers)?.location;
    if (typeof emptying !== "string" && (fallback === "linger" ? emptying.every(isOwn) : staying === undefined)) {
      for (const { location, decide } of emptying) {
        const own = draft.at(location);
        if (own && draft.areTogether(own, step)) this.settled.add(own);
        else draft.require(step, location, decide);
      }
    } else if (fallback === "linger") {
      draft.add((context) => linger(step, typeof emptying !== "string", context));
    } else if (fallback === "spare") {
      draft.drop(step.seen.location);
    } else {
      const isAbsence = step.record?.settings.kind === "absent" && !step.record.settings.recursive;
      const remedy = isAbsence ? "Set recursive to remove it with all that it holds." : "Remove that first.";
      throw pathError(
        draft.context.host,
        step.change.path,
        `it is a folder that still holds ${showPath(`${staying}`)}. ${remedy}`,
      );
    }
  }

  private emptyingOf(folder: string): Emptying {
    const emptying = this.emptyings.get(folder) ?? this.examine(folder, this.draft.context.inspection.treeAt(folder));
    this.emptyings.set(folder, emptying);
    return emptying;
  }

  private examine(folder: string, tree: Tree): Emptying {
    const { draft } = this;
    const children = tree.childrenOf(folder);
    if (this.filled.has(folder) || tree.isCut) return children[0] ?? "other paths";
    const unplanned = children.filter((child) => !draft.at(child));
    const foreign = unplanned.find((child) => !tree.recorded.has(child) && !tree.made.has(child));
    if (foreign !== undefined) return foreign;
    // All of ours at any depth, so that the host is asked only once more.
    if (unplanned.length > 0)
      draft.context.inspection.look([...tree.recorded, ...tree.made].filter((each) => each.startsWith(`${folder}/`)));

    const removals: Removal[] = [];
    for (const child of children) {
      const removal = this.removalOf(child);
      const seen = draft.at(child)?.seen ?? draft.context.inspection.look([child])[0];
      const inner = removal && seen.actual.kind === "folder" ? this.emptyingOf(child) : [];
      if (!removal || typeof inner === "string") return removal ? inner : child;
      for (const each of [...inner, removal]) removals.push(each);
    }
    return removals;
  }

  private removalOf(location: string): Removal | undefined {
    const { draft } = this;
    const own = draft.at(location);
    if (own) return own.change.after.kind === "absent" ? { location } : undefined;
    const [seen] = draft.context.inspection.look([location]);
    if (seen.made && !seen.record?.owner) return { location, decide: (context) => tidy(seen, context) };
    const release = this.rules.releaseOf(seen);
    if (release?.decide(draft.context).target?.kind !== "absent") return undefined;
    return { location, decide: release.decide, isOthers: !release.isSure };
  }
}

function tidy(seen: Observation, context: PlanContext): Step {
  const record = seen.record?.remnant ? seen.record : undefined;
  return makeStep({ path: seen.location, seen, record, target: { kind: "absent" }, unlisted: true }, context);
}

/** Gives a folder up, so that it goes with the last thing in it. If all in it `isLeaving`, the plan shows a removal. */
function linger({ seen, change, service, record }: Step, isLeaving: boolean, context: PlanContext): Step {
  const warnings = isLeaving ? [] : ["It stays until it is empty."];
  const step = makeStep(
    { path: change.path, seen, record, service, serviceName: change.service, made: true, warnings },
    context,
  );
  return isLeaving ? { ...step, change } : step;
}
