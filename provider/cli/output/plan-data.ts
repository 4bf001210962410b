import { remember } from "../../common/index.js";
import type { HostPlan } from "../../fleet/types.js";
import { formatMode } from "../../plan/index.js";
import type { Change, PathState } from "../../plan/types.js";
import { unifiedDiff } from "./unified.js";

export type Counts = Record<Change["action"], number>;

/** One side of a change. A secret file has no `size` or `sha256`. */
export type StateJson =
  | Exclude<PathState, { kind: "file" | "folder" }>
  | { kind: "folder"; owner: string; group: string; mode: string }
  | { kind: "file"; owner: string; group: string; mode: string; size?: number; sha256?: string };

export interface ChangeJson extends Omit<Change, "before" | "after"> {
  before: StateJson;
  after: StateJson;
  contentChanged: boolean;
  /** The hunks of a unified diff. Absent for a secret, binary or large file, and where the content stays. */
  diff?: string;
}

export interface PlanJson {
  host: string;
  counts: Counts;
  changes: ChangeJson[];
}

/** Plans as data for `--json`. The printed form is made from this too, so secrets are dropped in one place. */
export function plansToJson(plans: readonly HostPlan[]): PlanJson[] {
  const diffs = new Map<string, string>();
  return plans.map(({ host, changes }) => ({
    host,
    counts: countChanges(changes),
    changes: changes.filter(isNotable).map((change) => describeChange(change, diffs)),
  }));
}

export function countChanges(changes: readonly Change[]): Counts {
  const counts = { create: 0, update: 0, remove: 0, restore: 0, none: 0 };
  for (const { action } of changes) counts[action] += 1;
  return counts;
}

function isNotable(change: Change): boolean {
  return change.action !== "none" || change.drift || change.warnings.length > 0;
}

function describeChange(change: Change, diffs: Map<string, string>): ChangeJson {
  const { path, location, partOf, action, before, after, drift, takeover, secret, service } = change;
  const contentChanged = action !== "none" && digestOf(before) !== digestOf(after);
  const emptied = contentChanged && before.kind === "file" && after.kind === "file" && after.size === 0;
  const diff = contentChanged && !secret ? diffOf(before, after, diffs) : undefined;
  return {
    path,
    ...(location === undefined ? {} : { location }),
    ...(partOf === undefined ? {} : { partOf }),
    action,
    before: describeState(before, secret),
    after: describeState(after, secret),
    drift,
    takeover,
    secret,
    ...(service === undefined ? {} : { service }),
    warnings: emptied ? [...change.warnings, "the file becomes empty"] : change.warnings,
    contentChanged,
    ...(diff === undefined ? {} : { diff }),
  };
}

function describeState(state: PathState, secret: boolean): StateJson {
  if (state.kind === "folder") return { ...state, mode: formatMode(state.mode) };
  if (state.kind !== "file") return state;
  const { kind, owner, group, size, sha256 } = state;
  return { kind, owner, group, mode: formatMode(state.mode), ...(secret ? {} : { size, sha256 }) };
}

// Hosts mostly share their texts, so each pair is compared once.
function diffOf(before: PathState, after: PathState, diffs: Map<string, string>): string | undefined {
  const [oldText, newText] = [textOf(before), textOf(after)];
  if (oldText === undefined || newText === undefined) return undefined;
  const key = `${digestOf(before)} ${digestOf(after)}`;
  return remember(diffs, key, () => [...unifiedDiff(oldText, newText), ""].join("\n"));
}

function digestOf(state: PathState): string | undefined {
  return state.kind === "file" ? state.sha256 : undefined;
}

function textOf(state: PathState): string | undefined {
  return state.kind === "file" && state.size > 0 ? state.text : "";
}
