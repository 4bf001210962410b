import type { Documents } from "./documents.js";
import type { PathFinder } from "./expressions.js";
import type { Problems } from "./problems.js";

/** What the parts of a configuration are read with. */
export interface Reader {
  documents: Documents;
  finder: PathFinder;
  problems: Problems;
}
