/** The errors of finding and compiling a template. Those of rendering one are in `../python/errors.ts`. */

import { TemplateError, TemplateRuntimeError } from "../python/index.js";

/** The text is not a template. */
export class TemplateSyntaxError extends TemplateError {
  override name = "TemplateSyntaxError";
}

/** The template is well formed but cannot be right, as when it names a filter that does not exist. */
export class TemplateAssertionError extends TemplateSyntaxError {
  override name = "TemplateAssertionError";
}

/** The loader has no template of that name. */
export class TemplateNotFound extends TemplateError {
  override name = "TemplateNotFound";
  /** The names that were tried. */
  readonly templates: string[];

  constructor(name: string, reason = `template '${name}' not found`) {
    super(reason);
    this.templateName = name;
    this.templates = [name];
  }
}

/** The loader has none of several templates. */
export class TemplatesNotFound extends TemplateNotFound {
  override name = "TemplatesNotFound";
  override readonly templates: string[];

  constructor(names: readonly string[], reason = `none of these templates was found: ${names.join(", ")}`) {
    super(names.at(-1) ?? "", reason);
    this.templates = [...names];
  }
}

/** A template tried something that its sandbox forbids. */
export class SecurityError extends TemplateRuntimeError {
  override name = "SecurityError";
}
