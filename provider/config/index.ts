// The YAML format: files in; checked mappings, variables and settings out.

export { chooseConfigFile, type HostNames } from "./choose.js";
export { type Configuration, ConfigurationLoader, type LoadOptions } from "./configuration.js";
export type { Mapping } from "./mappings.js";
export { Problems } from "./problems.js";
export { isFile, statusOf } from "./status.js";
export { decodeText, describeSystemError, readText } from "./text.js";
