import type { Document, LineCounter } from "yaml";
import type { Value } from "../values/object.js";
import { Constructor } from "./construct.js";
import { type ParsedYaml, parseYaml, positionAt } from "./parse.js";
import { YamlError, type YamlOptions, type YamlProblem, type YamlSource, type YamlTag } from "./problems.js";

export { MAX_ALIASED_VALUES } from "./construct.js";
export { YamlError, type YamlPosition, type YamlProblem, type YamlSource } from "./problems.js";
export { resolvePlain } from "./scalars.js";

/** One YAML document, read as PyYAML's safe loader reads it. */
export interface LoadedYaml {
  /** `null` for an empty document. As in Python, an alias gives the very list or dict of its anchor. */
  value: Value;
  /** Repeated keys, of which the last counts. */
  warnings: YamlProblem[];
  /** Each use of one of the `ignoredTags`. */
  tags: YamlTag[];
  /** The syntax tree. Every scalar's value in it is text. */
  document: Document.Parsed;
  /** Turns an offset of a node's `range` into a line and a column. */
  lineCounter: LineCounter;
  /** Where an entry of a dict or a list in `value` was written, through aliases and merges. */
  sourceOf(container: Value, key: Value): YamlSource | undefined;
}

/** Reads text that holds one document or none. Throws a `YamlError`. */
export function loadYaml(text: string, options: YamlOptions = {}): LoadedYaml {
  const parsed = parseYaml(text, true);
  const { documents, lineCounter } = parsed;
  if (documents.length > 1) {
    const position = positionAt(lineCounter, documents[1].range[0]);
    throw new YamlError("expected a single document, but a second one starts here", position);
  }
  return construct(documents[0], parsed, options);
}

/** Reads each document of a stream. Throws a `YamlError`. */
export function loadAllYaml(text: string, options: YamlOptions = {}): LoadedYaml[] {
  const parsed = parseYaml(text, false);
  return parsed.documents.map((document) => construct(document, parsed, options));
}

function construct(document: Document.Parsed, parsed: ParsedYaml, options: YamlOptions): LoadedYaml {
  const builder = new Constructor(parsed, options);
  const value = builder.build(document.contents);
  const sourceOf = (container: Value, key: Value): YamlSource | undefined => builder.sourceOf(container, key);
  return { value, warnings: builder.warnings, tags: builder.tags, document, lineCounter: parsed.lineCounter, sourceOf };
}
