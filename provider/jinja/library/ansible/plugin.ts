/** What Ansible's filters and tests share: how they are declared, and how they treat undefined values and iterators. */

import {
  type Builtin,
  Bytes,
  builtin,
  contextual,
  DictView,
  decode,
  PyIterator,
  pythonError,
  Range,
  StrictUndefined,
  str,
  TemplateRuntimeError,
  toList,
  Undefined,
  type Value,
} from "../../../python/index.js";

type Implementation = Parameters<typeof builtin>[1];

/**
 * Declares a filter of Ansible's, as `builtin` does. Like Ansible, it makes lists of iterators, and gives back a
 * strict undefined argument unread, so that a later `default` can replace it and any other use fails. A lenient
 * undefined argument is read as empty; only if the filter cannot do that does it come back, as a strict one.
 */
export function plugin(signature: string, implementation: Implementation): Builtin {
  return builtin(signature, guard(implementation));
}

/** As `plugin`, but the implementation gets the `Runtime` first. */
export function contextualPlugin(signature: string, implementation: Implementation): Builtin {
  return contextual(signature, guard(implementation));
}

/** What a filter gives in place of failing on an undefined value. It fails even inside a printed list. */
export class PendingFailure extends StrictUndefined {
  override repr(): string {
    return this.fail();
  }
}

function guard(implementation: Implementation): (...parameters: unknown[]) => Value {
  const run = implementation as (...parameters: unknown[]) => Value;
  return (...parameters) => {
    const missing = parameters.find((parameter) => parameter instanceof Undefined);
    if (missing instanceof StrictUndefined) return new PendingFailure(missing.origin);
    try {
      return run(...parameters.map(materialize));
    } catch (error) {
      if (missing && error instanceof TemplateRuntimeError) return new PendingFailure(missing.origin);
      throw error;
    }
  };
}

/** An iterator or a view as a list, and anything else as it is. */
export function materialize<Given>(value: Given): Given | Value[] {
  return value instanceof PyIterator || value instanceof DictView ? toList(value) : value;
}

/** Whether Ansible counts a value as a sequence, which text is not. */
export function isListLike(value: Value): boolean {
  return Array.isArray(value) || value instanceof Range || value instanceof PyIterator || value instanceof DictView;
}

/** Ansible's `to_text`: Python's `str`, but bytes are decoded. */
export function asText(value: Value): string {
  return value instanceof Bytes ? decode(value.data) : str(value);
}

export function filterError(reason: string): Error {
  return pythonError("AnsibleFilterError", reason);
}
