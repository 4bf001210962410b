/** Places in YAML text, and the error that names one. */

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
