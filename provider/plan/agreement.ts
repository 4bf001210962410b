// Holds a run to the plan that was approved.

import { ExitCode, TmplError } from "../common/index.js";
import { sha256Of } from "./content.js";
import { unitOf } from "./draft.js";
import { showPath } from "./messages.js";
import type { Plan } from "./model.js";
import type { Change, PathState } from "./types.js";

/** A host, or a stack's state, is not as it was when the plan was made. The caller should plan again. */
export class PlanMoved extends TmplError {
  constructor(subject: string) {
    super(ExitCode.write, `${subject}: it has changed since the plan was made. Run the command again.`);
  }
}

/** A text that is equal for two rows just if they do the same to a path that holds the same. */
export function signatureOf({ path, location, action, before, after }: Change): string {
  const side = (state: PathState): unknown =>
    state.kind === "file" ? [state.sha256, state.owner, state.group, state.mode] : state;
  return sha256Of(JSON.stringify([path, location, action, side(before), side(after)]));
}

/** The signatures of the rows that change something. */
export function signaturesOf(changes: readonly Change[]): string[] {
  return changes.filter(({ action }) => action !== "none").map(signatureOf);
}

/** Turns each step that would change a path in a way that was not approved into a problem. */
export function withinApproval(plan: Plan, approved: ReadonlySet<string> | undefined, host: string): Plan {
  if (approved === undefined) return plan;
  const unapproved = plan.steps.filter(
    ({ target, change, unlisted }) => target && !unlisted && !approved.has(signatureOf(change)),
  );
  const problems = unapproved.map((step) => ({
    path: step.change.path,
    service: unitOf(step),
    error: new PlanMoved(`${host}: ${showPath(step.change.path)}`),
  }));
  return { steps: plan.steps, problems: [...plan.problems, ...problems] };
}
