import { PyObject, type Value } from "../python/index.js";

/**
 * A value of a YAML file that stands for another, because something more is known of it: it is `!unsafe`, or comes from
 * a vault. No template sees one. It is opened when a template's own copy of a variable is made.
 */
export abstract class Wrapped extends PyObject {
  abstract readonly isSecret: boolean;
  /** Whether its texts are templates in Ansible's dialect. */
  abstract readonly holdsTemplates: boolean;

  /** Throws a `TemplateError` if the value cannot be had. */
  abstract open(): Value;
}
