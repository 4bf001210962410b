import { pythonError, TemplateError, type TemplateLocation, TemplateRuntimeError } from "../../python/index.js";
import { TemplateAssertionError, TemplateSyntaxError } from "../errors.js";

const LONGEST_EXCERPT = 160;

/** A template's text and names: what an error needs to say where it arose. */
export class Source {
  private lines: string[] | undefined;

  constructor(
    readonly text: string,
    readonly name?: string,
    readonly filename?: string,
  ) {}

  at(lineno: number): TemplateLocation {
    this.lines ??= this.text.split(/\r\n?|\n/);
    const line = (this.lines[lineno - 1] ?? "").trim();
    const excerpt = line.length > LONGEST_EXCERPT ? `${line.slice(0, LONGEST_EXCERPT)}…` : line;
    return { templateName: this.name, filename: this.filename, lineno, excerpt };
  }

  syntaxError(reason: string, lineno: number): TemplateSyntaxError {
    return new TemplateSyntaxError(reason).locate(this.at(lineno));
  }

  assertionError(reason: string, lineno: number): TemplateAssertionError {
    return new TemplateAssertionError(reason).locate(this.at(lineno));
  }

  /** Whatever was thrown while this line ran, as a `TemplateError` that knows of the line. */
  blame(thrown: unknown, lineno: number): TemplateError {
    return toTemplateError(thrown).locate(this.at(lineno));
  }
}

export function recursionError(): TemplateError {
  return pythonError("RecursionError", "maximum recursion depth exceeded");
}

export function toTemplateError(thrown: unknown): TemplateError {
  if (thrown instanceof TemplateError) return thrown;
  const reason = thrown instanceof Error ? thrown.message : String(thrown);
  if (thrown instanceof RangeError && reason.includes("call stack")) return recursionError();
  if (thrown instanceof RangeError && reason === "Invalid string length") {
    return pythonError("LimitError", "the text is longer than a string can be");
  }
  return new TemplateRuntimeError(reason, { cause: thrown });
}
