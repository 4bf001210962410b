/** Places in YAML text, the error that names one, and the options of loading. */

import type { Value } from "../values/object.js";

/** A place in YAML text. Both count from 1. */
export interface YamlPosition {
  line: number;
  column: number;
}

export interface YamlProblem extends YamlPosition {
  /** What is wrong, without the place. */
  reason: string;
}

/** Where an entry was written: the position is that of its key, or of the item in a list. */
export interface YamlSource extends YamlPosition {
  /** Where its value starts. */
  value: YamlPosition;
  /** A scalar's text without its quotes, before it became a number or a date: `0644`. Absent for a collection. */
  text?: string;
}

/** A tag that PyYAML lacks, and where the value that has it starts. */
export interface YamlTag extends YamlPosition {
  tag: string;
}

export interface YamlOptions {
  /** Tags, such as `!unsafe`, to read as if they were absent. Any other that PyYAML lacks is an error. */
  ignoredTags?: readonly string[];
  /** Gives what stands for a text that has one of those tags, or is inside a list or a map that has. Keys stay text. */
  wrap?(text: string, tag: YamlTag, hasOwnTag: boolean): Value;
}

/** Text that PyYAML's safe loader would refuse too, or that passes a limit. */
export class YamlError extends Error implements YamlProblem {
  override name = "YamlError";
  readonly line: number;
  readonly column: number;

  constructor(
    readonly reason: string,
    { line, column }: YamlPosition,
  ) {
    super(`line ${line}, column ${column}: ${reason}`);
    this.line = line;
    this.column = column;
  }
}
