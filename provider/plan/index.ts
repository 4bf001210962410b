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
export { type DeclaredEntry, type DeclaredFile, destinationOf } from "./declare.js";
export { unitOf } from "./draft.js";
export { attributesOf, isFileOrLink, isFolderAlone, sameContent, sameEntry, showableCopy } from "./entry.js";
export { mayBePlanted, plantedLink } from "./exposure.js";
export { conflict, heldBy, holdersOf, isAmong, pathsOfEntry, wishesOf } from "./holders.js";
export { type Bequest, planInheritance } from "./inherit.js";
export { pathError, showPath } from "./messages.js";
export { applyMode, formatMode, isMode } from "./mode.js";
export type {
  Entry,
  FolderEntry,
  Inspection,
  Observation,
  Ownership,
  PathRecord,
  Plan,
  PlanContext,
  Step,
  Tree,
  UndoItem,
  Version,
} from "./model.js";
export { hasMoved } from "./moves.js";
export { type PlanRequest, planRequest } from "./request.js";
export { editedByHand, followsLink, sweeps } from "./settle.js";
export { editShelves, makeStep, rowsOf } from "./step.js";
export { mergeUndoItems, planRollback } from "./undo.js";
