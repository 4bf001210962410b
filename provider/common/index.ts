// What every room may use: the error that users see, and small helpers for paths, collections and spelling.

export { findCacheFolder } from "./cache-folder.js";
export { groupBy, isPlainObject, mapValues, plainJson, remember } from "./collections.js";
export { combineErrors, ExitCode, exitCodeOf, messageOf, settleAll, TmplError } from "./errors.js";
export { expandHome, hasRealHome, isUnderHome, isWithin, JOURNAL_FOLDER, parentsOf, resolveLocal } from "./paths.js";
export { isForeign, scratchFolder, temporaryRoot, userTemporaryFolder } from "./private-folder.js";
export { didYouMean, suggest } from "./suggest.js";
export { holdsUnknown, UNKNOWN } from "./unknown.js";
