/** The errors that working with values raises. They bear Jinja2's names, as a template's user is who meets them. */

import { weigh } from "./budget.js";

/** A place in a template. */
export interface TemplateLocation {
  /** Absent for a template made from a string. */
  templateName?: string;
  filename?: string;
  /** Counts from 1. */
  lineno: number;
  /** The text of that line. */
  excerpt?: string;
}

/** The base of every error that loading, compiling or rendering a template raises. */
export class TemplateError extends Error {
  /** The name of the class that Jinja2 raises for the same mistake. */
  override name = "TemplateError";
  /** What went wrong, without the place. `message` has both. */
  readonly reason: string;
  templateName?: string;
  filename?: string;
  lineno?: number;
  /** The text of the line at fault. */
  excerpt?: string;
  /** The includes, imports, blocks and macro calls that led there, innermost first. */
  readonly chain: TemplateLocation[] = [];

  constructor(reason = "", options?: ErrorOptions) {
    super(reason, options);
    this.reason = reason;
  }

  /** Records a place that the error passed on its way out: first where it arose, then each link of the chain. */
  locate(location: TemplateLocation): this {
    const last = this.chain.at(-1) ?? this;
    if (this.lineno === undefined) Object.assign(this, location);
    else if (last.lineno === location.lineno && last.templateName === location.templateName) return this;
    else if (this.chain.length < LONGEST_CHAIN) this.chain.push(location);
    else return this;

    const before = this.message;
    const lines = [`${place(this)}: ${this.reason}`];
    if (this.excerpt) lines.push(`  ${this.lineno} | ${this.excerpt}`);
    this.message = [...lines, ...this.chain.map((link) => `  from ${place(link)}`)].join("\n");
    this.stack = this.stack?.replace(before, () => this.message);
    return this;
  }
}

const LONGEST_CHAIN = 20;

function place({ templateName, filename, lineno }: Partial<TemplateLocation>): string {
  return `${filename ?? templateName ?? "<template>"}:${lineno}`;
}

/** Rendering failed. Python's own errors are of this class, with a `name` such as `TypeError`. */
export class TemplateRuntimeError extends TemplateError {
  override name = "TemplateRuntimeError";
}

/** A template needed the value of something undefined. */
export class UndefinedError extends TemplateRuntimeError {
  override name = "UndefinedError";
}

/** An error that Python itself would raise. `kind` is the name of its class there, such as `KeyError`. */
export function pythonError(kind: string, reason: string): TemplateRuntimeError {
  const error = new TemplateRuntimeError(reason);
  error.name = kind;
  return error;
}

export function typeError(reason: string): TemplateRuntimeError {
  return pythonError("TypeError", reason);
}

export function valueError(reason: string): TemplateRuntimeError {
  return pythonError("ValueError", reason);
}

/** Jinja2 has an answer here that we cannot give exactly, so we give none. */
export function unsupported(what: string): TemplateRuntimeError {
  return pythonError("NotSupportedError", `${what} is not supported`);
}

/** The most items that a range or a list may hold. */
const MAX_ITEMS = 10_000_000;
/** The most characters that a repetition or a padding may make. */
const MAX_CHARACTERS = 100_000_000;

/** Call before making something whose size the template chose. */
export function checkSize(size: number | bigint, unit: "items" | "characters"): void {
  const limit = unit === "items" ? MAX_ITEMS : MAX_CHARACTERS;
  if (size > limit) throw pythonError("LimitError", `the result would exceed the limit of ${limit} ${unit}`);
  weigh(Number(size) || 0);
}
