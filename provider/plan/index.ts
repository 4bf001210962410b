// Decides what to do about each path, from what is desired, recorded and actual. It reaches no host.

export {
  contentFromBytes,
  contentFromSource,
  sha256Of,
  showableText,
  streamContent,
  textLimit,
  textOf,
} from "./content.js";
export type { DeclaredFile } from "./declare.js";
export { formatMode, isMode } from "./mode.js";
export type {
  Entry,
  Inspection,
  Observation,
  Ownership,
  PathRecord,
  Plan,
  PlanContext,
  Step,
  UndoItem,
  Version,
} from "./model.js";
export { planRequest } from "./request.js";
export { mergeUndoItems, planUndo } from "./restore.js";
export { attempt, pathError, sameContent, showPath } from "./step.js";
