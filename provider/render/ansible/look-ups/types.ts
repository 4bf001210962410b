import type { Value } from "../../../python/index.js";
import type { Templar } from "../templar.js";
import type { Ground, TemplateFile } from "../types.js";

/** What look-ups reach beyond their arguments. */
export interface Reach {
  readonly ground: Ground;
  /** Of whoever calls the look-up. */
  readonly templar: Templar;
  readonly searchPath: readonly string[];
  /** A term that was written as a string with `{{ }}` in it is evaluated. No other is. */
  evaluateTerm(text: string): Value;
  renderTemplate(template: TemplateFile, variables: Map<string, Value>): Value;
}

export interface LookUp {
  /** The keywords that it knows. */
  options?: string[];
  /** It is called even if a term or an option is undefined. */
  takesMarkers?: boolean;
  run(terms: Value[], options: ReadonlyMap<string, Value>, reach: Reach): Value[];
}
