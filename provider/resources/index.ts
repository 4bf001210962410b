// `File`, `FileSet`, `Fleet` and their provider. This door has what they store, and does not load Pulumi's SDK.

export { type Briefing, briefHost, encryptBriefings, type HostBriefing } from "./briefing.js";
export { describeError, hostProvider, ProviderVariable, type Report, reportOf } from "./command-channel.js";
export { type Comparison, compare } from "./compare.js";
export { actingUser, isSameRoute, resolvedConnection, storedConnection } from "./connections.js";
export { Declarations } from "./declarations.js";
export { expectedOutputs, forStorage, sealConnection } from "./inputs.js";
export { findJournals, type Journal } from "./journals.js";
export { lostJournalWarning } from "./lost-journal.js";
export {
  hostNameOf,
  isManaged,
  type Outputs,
  PROVIDER_STUB,
  ResourceType,
  requireKnownVersion,
  versionFor,
  wishesIn,
} from "./state.js";
export { mapSecrets, SECRET_SIGNATURE, SIGNATURE_KEY, unseal } from "./wire.js";
