import type { TemplateFunction } from "../../jinja/index.js";
import type { Surroundings } from "../surroundings.js";

/** What one file of `lib` adds to templates. */
export interface Library {
  globals(around: Surroundings): Record<string, unknown>;
  filters: Record<string, TemplateFunction>;
  tests: Record<string, TemplateFunction>;
}
