// Turns a decision about one path into a step, with its backup and its row of the plan.

import { expandHome, parentsOf } from "../common/index.js";
import { sha256Of, textOf } from "./content.js";
import { sameContent, sameEntry } from "./entry.js";
import { dangerInPlace, isOpenToOthers } from "./exposure.js";
import { inJournal } from "./messages.js";
import type { Entry, PlanContext, Step, Version } from "./model.js";
import type { Change, PathState } from "./types.js";

/** How the journal's name for the copy of a hand edit begins. */
export const editShelves = "kept/edit-";

/** A step, before its row and its backup are worked out. */
export interface Decision extends Omit<Step, "change" | "backup"> {
  path: string;
  serviceName?: string;
  partOf?: string;
  secret?: boolean;
  drift?: boolean;
  takeover?: boolean;
  /** The target is what we found at first. */
  givesBack?: boolean;
  /** What is there now is not our work, so the journal keeps it for ever. */
  precious?: boolean;
  /** It becomes the path's original, though the path is not taken over. */
  isOriginal?: boolean;
  warnings?: string[];
}

/** Completes a decision. A target that the path already holds is no change. */
export function makeStep(decision: Decision, context: PlanContext): Step {
  const {
    path,
    partOf,
    serviceName,
    secret,
    drift,
    takeover,
    givesBack,
    precious,
    isOriginal,
    warnings = [],
    ...step
  } = decision;
  const { actual, location, record, hardLinks } = step.seen;
  const target = step.target && !sameEntry(actual, step.target) ? step.target : undefined;
  const hidden = Boolean(secret || step.target?.secret || record?.written?.secret || record?.settings.secret);
  const rewritten = target !== undefined && !sameContent(actual, target);
  if (target && dangerInPlace(step.seen, target, context.inspection))
    Object.assign(step, { afresh: true, inPlace: false });

  let backup: Version | undefined;
  if (target || takeover || (isOriginal && step.target && actual.kind !== "absent")) {
    backup = { ...actual, ...(hidden && { secret: true }) };
    const shelve = (name: string): string => context.shelve(name, Boolean(precious), serviceName);
    if (actual.kind === "folder") {
      // A folder is copied only if it goes, and empty. Each depth has its own shelf, so that no copy lies in another.
      if (target && target.kind !== "folder")
        backup.copy = shelve(`/%folders/${parentsOf(location).length}${location}`);
    } else if (actual.kind !== "absent") {
      const isEdit = precious && !isOriginal && !takeover && !context.noBackup;
      backup.copy = isEdit ? shelfOfEdit(actual, location) : shelve(location);
    }
  }
  if (drift && rewritten && backup?.copy?.startsWith(context.noBackup ? "" : editShelves) && precious) {
    warnings.push(`It was edited by hand; the edit ${fateOf(backup.copy, context)}.`);
  }
  if (
    (rewritten || step.afresh) &&
    hardLinks > 1 &&
    actual.kind === "file" &&
    target?.kind === "file" &&
    !step.inPlace
  ) {
    warnings.push(`It has ${hardLinks} hard links, and the others keep the old content. in_place keeps them together.`);
  }

  const withText = context.preview !== undefined && (context.preview.allTexts || (rewritten && !hidden));
  const showsOwner = target?.kind === "link" && (step.chown !== undefined || (!rewritten && actual.kind === "link"));
  const state = (entry: Entry): PathState =>
    stateOf(entry, withText ? textFor(entry, step, context) : undefined, showsOwner);
  // Plans hide the folders that we make for paths. So an original folder shows as restored even if we have remade it.
  const returns = givesBack === true && step.seen.made === true && step.target?.kind === "folder";
  const change: Change = {
    path,
    ...(location !== expandHome(path, context.inspection.homeLocation) && { location }),
    ...(partOf !== undefined && { partOf }),
    action: returns ? "restore" : actionOf(actual, target, givesBack),
    before: state(returns ? { kind: "absent" } : actual),
    after: state(target ?? actual),
    drift: Boolean(drift),
    takeover: Boolean(takeover),
    secret: hidden,
    ...(serviceName !== undefined && { service: serviceName }),
    warnings,
    place: step.seen.place,
  };
  const opens = step.seen.isBehind || (target?.kind === "folder" && isOpenToOthers(target, context.inspection));
  return { ...step, target, backup, change, opens, ...(returns && { made: false }) };
}

/** The rows of a plan. */
export function rowsOf(steps: Step[]): Change[] {
  return steps.filter(({ unlisted }) => !unlisted).map(({ change }) => change);
}

/** A hand edit is kept under a name that follows from what it is, so the same edit is kept only once. */
function shelfOfEdit(edit: Entry, location: string): string {
  const identity = edit.kind === "file" ? [edit.sha256, edit.uid, edit.gid, edit.mode] : edit;
  return `${editShelves}${sha256Of(JSON.stringify([location, identity])).slice(0, 20)}${location}`;
}

function fateOf(copy: string, context: PlanContext): string {
  if (context.noBackup) return "is not kept, since no backup was asked for";
  return context.preview ? "will be kept in the journal" : `is kept at ${inJournal(copy, context)}`;
}

function actionOf(actual: Entry, target: Entry | undefined, givesBack: boolean | undefined): Change["action"] {
  if (target === undefined) return "none";
  if (target.kind === "absent") return "remove";
  if (givesBack) return "restore";
  return actual.kind === "absent" ? "create" : "update";
}

function textFor(entry: Entry, { content }: Pick<Step, "content">, { inspection }: PlanContext): string | undefined {
  if (entry.kind !== "file") return undefined;
  return inspection.texts.get(entry.sha256) ?? (content?.sha256 === entry.sha256 ? textOf(content) : undefined);
}

function stateOf(entry: Entry, text: string | undefined, showsOwner: boolean): PathState {
  switch (entry.kind) {
    case "absent":
      return { kind: "absent" };
    case "link":
      return { kind: "link", target: entry.target, ...(showsOwner && { owner: entry.owner, group: entry.group }) };
    case "folder":
      if (entry.mode === undefined) return { kind: "other", description: "folder" };
      return { kind: "folder", owner: entry.owner, group: entry.group, mode: entry.mode };
    case "file": {
      const { sha256, size, owner, group, mode } = entry;
      return { kind: "file", sha256, size, owner, group, mode, ...(text !== undefined && { text }) };
    }
    default:
      return { kind: "other", description: entry.description };
  }
}
