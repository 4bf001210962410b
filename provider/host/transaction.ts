// What a transaction is, and how each of its steps changes its path.

import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { plainJson, type TmplError } from "../common/index.js";
import type { Step, Version } from "../plan/index.js";
import { attributesOf, editShelves, formatMode, sameContent } from "../plan/index.js";
import type { RunRecord, Scope, Service } from "../plan/types.js";
import type { SeenFolders } from "./seen-folders.js";

/** The service of some files. With a secret among them, what its commands print is hidden. */
export interface NamedService {
  name: string;
  commands: Service;
  secret: boolean;
}

/** What the journal says of a transaction's run. */
export interface RunInfo {
  run: string;
  scope: Scope;
  kind: Exclude<RunRecord["kind"], "destroy">;
  /** Whether its paths have an owner, as all but `render`'s do. */
  claims: boolean;
  undoes?: string[];
  noBackup?: boolean;
  /** The stack's earlier names. Their runs pass to this scope along with their paths. */
  formerStacks?: string[];
}

/** Steps that all happen, or none. */
export interface Transaction extends RunInfo {
  id: string;
  /** The journal's absolute path. */
  journal: string;
  steps: Step[];
  /** Those with a file that changes. */
  services: NamedService[];
  /** It holds several requests. If it fails they are tried apart, so its own failure is not logged. */
  merged: boolean;
  /** Its folders turned out to be open to other users, so all its paths count as exposed. */
  wary: boolean;
  /** The folders above its paths, as the inspection found them. */
  folders: Pick<SeenFolders, "unusualAt">;
}

/**
 * How a transaction ended. With `stale` (its plan no longer held), `exposed` (it must be `wary`) and `deferred`, it can
 * be planned again.
 */
export type Result = { warnings: string[] } & (
  | { status: "applied" | "stale" | "exposed" | "deferred" }
  | { status: "failed"; error: TmplError }
);

/** A step that changes its path, and how. */
export interface Operation extends Step {
  /** `overwrite` and `adjust` keep the inode; `adjust` changes only the owner and the mode. */
  how: "rename" | "overwrite" | "adjust" | "remove";
  target: Version;
  location: string;
  folder: string;
  /** Where the new version is made ready. */
  staged: string;
  /** Where `validate` sees it. The name ends as the real one does, since some validators go by the extension. */
  sibling: string;
}

/** The steps that change a path. */
export function operationsOf(transaction: Transaction): Operation[] {
  return transaction.steps.flatMap((step, index) => {
    const { target, seen } = step;
    if (!target) return [];
    const { location } = seen;
    const how = howOf(step, target);
    const folder = posix.dirname(location);
    const stage = how === "overwrite" ? `${transaction.journal}/pending/staged${folder}` : stageIn(folder, transaction);
    const staged = posix.join(stage, posix.basename(location));
    const sibling =
      how === "overwrite" ? staged : `${stage}-${index}-${[...posix.basename(location)].slice(-50).join("")}`;
    return { ...step, target, how, location, folder, staged, sibling };
  });
}

/** Whether the new version is made ready somewhere before it takes its place. */
export function isStaged({ how }: Operation): boolean {
  return how === "rename" || how === "overwrite";
}

/** Where a step copies what is there now. A hand edit's own shelf outlasts a failure, so it is no copy to put back. */
export function copyOf({ backup, seen }: Step, { journal }: Transaction): string | undefined {
  if (!backup?.copy) return undefined;
  return backup.copy.startsWith(editShelves)
    ? `${journal}/pending/staged/%edits${seen.location}`
    : `${journal}/${backup.copy}`;
}

/** The target's mode as an argument of chmod, or nothing if it has none. */
export function modeOf({ target }: Operation): string {
  const { mode } = attributesOf(target);
  // With four digits, GNU's would leave a folder's setgid.
  return mode === undefined ? "" : `${target.kind === "folder" ? "0" : ""}${formatMode(mode)}`;
}

/** Whether a step has anything to write, be it only a record. */
export function hasWork(step: Step): boolean {
  return step.target !== undefined || step.isNews === true || changesRecord(step);
}

/** A record that would differ only in its run is left as it is. */
export function changesRecord({ record, seen }: Step): boolean {
  if (seen.formerly) return true;
  if (!record || !seen.record) return record !== seen.record;
  return !isDeepStrictEqual(plainJson({ ...record, run: seen.record.run }), seen.record);
}

/** The private folder, beside their destinations, in which new versions wait under their own names. */
export function stageIn(folder: string, { id }: Transaction): string {
  return posix.join(folder, `.pulumi-tmpl-${id}`);
}

/** Whether a step gives up a folder that then goes once it is empty. */
export function lingers({ made, target, seen }: Step): boolean {
  return made === true && !target && !seen.made && seen.actual.kind === "folder";
}

function howOf({ seen: { actual }, inPlace, afresh }: Step, target: Version): Operation["how"] {
  if (target.kind === "absent") return "remove";
  if (target.kind === "folder" && actual.kind === "folder") return "adjust";
  if (target.kind !== "file" || actual.kind !== "file" || afresh) return "rename";
  if (sameContent(actual, target)) return "adjust";
  return inPlace ? "overwrite" : "rename";
}
