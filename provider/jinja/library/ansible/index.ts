import type { Builtin } from "../../../python/index.js";
import { dateFilters } from "./dates.js";
import { encodingFilters } from "./encoding.js";
import { logicFilters, logicTests } from "./logic.js";
import { mappingFilters } from "./mappings.js";
import { ansibleNumberFilters } from "./numbers.js";
import { passwordHash } from "./password.js";
import { pathFilters, pathTests } from "./paths.js";
import { randomFilters } from "./random.js";
import { regexFilters, regexTests } from "./regex.js";
import { resultTests } from "./results.js";
import { ansibleSequenceFilters } from "./sequences.js";
import { ansibleTextFilters } from "./text.js";
import { urlFilters, urlTests } from "./urls.js";
import { versionTest } from "./version.js";

/** Those of ansible-core's filters that read nothing of this machine's files. Where Jinja2 has the name, Jinja2's stays. */
export const ansibleFilters: Builtin[] = [
  ...encodingFilters,
  ...regexFilters,
  ...ansibleTextFilters,
  ...ansibleSequenceFilters,
  ...mappingFilters,
  ...logicFilters,
  ...ansibleNumberFilters,
  ...pathFilters,
  ...urlFilters,
  ...dateFilters,
  ...randomFilters,
  passwordHash,
];

export const ansibleTests: Builtin[] = [
  ...regexTests,
  ...logicTests,
  ...pathTests,
  ...urlTests,
  ...resultTests,
  versionTest,
];
