import { TemplateRuntimeError } from "../errors.js";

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
}
