// Decides what to do about each path, from what is desired, recorded and actual. It reaches no host.

export { PlanMoved, signatureOf, signaturesOf, withinApproval } from "./agreement.js";
export {
  contentFromBytes,
  contentFromSource,
  sha256Of,
  showableText,
  streamContent,
  textLimit,
  textOf,
} from "./content.js";
export { type DeclaredFile, destinationOf, editedByHand } from "./declare.js";
export { mayBePlanted, plantedLink } from "./exposure.js";
export { conflict, heldBy, holdersOf, isAmong, wishesOf } from "./holders.js";
export { type Bequest, planInheritance } from "./inherit.js";
export { applyMode, formatMode, isMode } from "./mode.js";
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
export { followMoves, hasMoved } from "./moves.js";
export { type PlanRequest, planRequest } from "./request.js";
export { mergeUndoItems, planUndo, withLinksHeldLikeFiles } from "./restore.js";
export { attempt, editShelves, makeStep, pathError, sameContent, sameEntry, showPath } from "./step.js";
