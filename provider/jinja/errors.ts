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

/** The text is not a template. */
export class TemplateSyntaxError extends TemplateError {
  override name = "TemplateSyntaxError";
}

/** The template is well formed but cannot be right, as when it names a filter that does not exist. */
export class TemplateAssertionError extends TemplateSyntaxError {
  override name = "TemplateAssertionError";
}

/** Rendering failed. Python's own errors are of this class, with a `name` such as `TypeError`. */
export class TemplateRuntimeError extends TemplateError {
  override name = "TemplateRuntimeError";
}

/** A template needed the value of something undefined. */
export class UndefinedError extends TemplateRuntimeError {
  override name = "UndefinedError";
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
