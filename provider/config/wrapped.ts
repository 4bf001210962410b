import { Dict, PyObject, type Value } from "../python/index.js";

/**
 * A value of a YAML file that stands for another, because something more is known of it: it is `!unsafe`, or comes from
 * a vault. No template sees one. It is opened when a template's own copy of a variable is made.
 */
export abstract class Wrapped extends PyObject {
  abstract readonly isSecret: boolean;
  /** Whether its texts are templates in Ansible's dialect. */
  abstract readonly holdsTemplates: boolean;

  get typeName(): string {
    return this.isSecret ? "encrypted value" : "unsafe text";
  }

  /** What Ansible makes of it, which may hold more of these. Throws a `TemplateError` if the value cannot be had. */
  abstract open(): Value;

  openOutsideDialect(): Value {
    return this.open();
  }

  override repr(): string {
    return `<${this.typeName}>`;
  }
}

const verdicts = new WeakMap<object, boolean>();

/** Whether a value from YAML is or holds, at any depth, one from a vault. Nothing is decrypted to find out. */
export function holdsVaulted(value: unknown): boolean {
  if (value instanceof Wrapped) return value.isSecret;
  if (!Array.isArray(value) && !(value instanceof Dict)) return false;
  if (!verdicts.has(value)) {
    // A list that a program gives may hold itself.
    verdicts.set(value, false);
    verdicts.set(value, (value instanceof Dict ? value.values() : value).some(holdsVaulted));
  }
  return verdicts.get(value) === true;
}
