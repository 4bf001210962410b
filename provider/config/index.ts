// The YAML format: files in; checked entries, variables and settings out.

export { ansibleSetting } from "./ansible-cfg.js";
export { chooseConfigFile, type HostNames } from "./choose.js";
export { type Occupant, reportCollisions, withoutOverridden } from "./collisions.js";
export type { Conditions } from "./common-keys.js";
export { argumentsOf, type Composition, type Judge, lineageOf, type Part, type VariableFile } from "./composition.js";
export { type Configuration, ConfigurationLoader, type LoadOptions } from "./configuration.js";
export { FIXED_SETTINGS } from "./dialect.js";
export { Documents, describeKind } from "./documents.js";
export { type Field, isTemplate } from "./field.js";
export { settingsOf } from "./file-settings.js";
export { filesAt, listFolder, requireFileOrFolder, YAML_ENDINGS } from "./folders.js";
export type { Inclusion } from "./inclusions.js";
export type { Mapping } from "./mappings.js";
export { replaceNested } from "./nested.js";
export { Problems } from "./problems.js";
export { ansibleSearchPath, findSource } from "./search-path.js";
export { readSourceTree, type TreeItem } from "./source-tree.js";
export { isFile, statusOf } from "./status.js";
export { resolveOnTarget } from "./target-path.js";
export { decodeText, describeSystemError, readAtMost, readText } from "./text.js";
export type { TypedEntry } from "./typed-entries.js";
export { isVault, VAULT_HEADER } from "./vault/cipher.js";
export { loadTagged, markDecrypted } from "./vault/load.js";
export { Decrypted, Unsafe, VaultError } from "./vault/values.js";
export { type FileText, HOW_TO_UNLOCK, Vault } from "./vault/vault.js";
export { holdsVaulted, Wrapped } from "./wrapped.js";
export { loadChecked, pasteHint } from "./yaml-checks.js";
