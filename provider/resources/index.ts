// `File`, `FileSet`, `Fleet` and their provider. This door has what they store, and does not load Pulumi's SDK.

export { ProviderVariable, type Report, reportOf } from "./command-channel.js";
export { actingUser, compare } from "./compare.js";
export { expectedOutputs, sealConnection } from "./inputs.js";
export { hostNameOf, type Outputs, PROVIDER_STUB, ResourceType, requireKnownVersion, STATE_VERSION } from "./state.js";
export { mapSecrets, SECRET_SIGNATURE, SIGNATURE_KEY, unseal } from "./wire.js";
