import type { Builtin } from "../../../python/index.js";
import { encodingFilters } from "./encoding.js";
import { logicFilters, logicTests } from "./logic.js";
import { mappingFilters } from "./mappings.js";
import { ansibleNumberFilters } from "./numbers.js";
import { regexFilters, regexTests } from "./regex.js";
import { ansibleSequenceFilters } from "./sequences.js";
import { ansibleTextFilters } from "./text.js";
import { versionTest } from "./version.js";

/** Those of ansible-core's filters that depend on their arguments alone. Where Jinja2 has the name, Jinja2's stays. */
export const ansibleFilters: Builtin[] = [
  ...encodingFilters,
  ...regexFilters,
  ...ansibleTextFilters,
  ...ansibleSequenceFilters,
  ...mappingFilters,
  ...logicFilters,
  ...ansibleNumberFilters,
];

export const ansibleTests: Builtin[] = [...regexTests, ...logicTests, versionTest];
