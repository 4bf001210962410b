import type { TemplateFunction } from "../../jinja/index.js";
import type { Surroundings } from "../surroundings.js";

/** What one file of `lib`, or a role's plugins, add to templates. */
export interface Library {
  globals(around: Surroundings): Record<string, unknown>;
  filters(around: Surroundings): Record<string, TemplateFunction>;
  tests(around: Surroundings): Record<string, TemplateFunction>;
  /** A line for each plugin that could not be loaded, and whose filters and tests are therefore missing. */
  failures?: string[];
}
