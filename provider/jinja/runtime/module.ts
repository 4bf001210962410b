import { Markup, PyObject, repr, type Value } from "../../python/index.js";
import type { CallContext } from "./types.js";

/** A template that has been run for what it defines. */
export class Module extends PyObject {
  constructor(
    readonly context: CallContext,
    private readonly output: string,
  ) {
    super();
  }

  get typeName(): string {
    return "TemplateModule";
  }

  override get isHtml(): boolean {
    return true;
  }

  override toHtml(): Markup {
    return new Markup(this.toString());
  }

  override getAttribute(name: string): Value | undefined {
    if (name === "__name__") return this.context.template.name ?? null;
    return this.context.exported.has(name) ? this.context.published.get(name) : undefined;
  }

  override toString(): string {
    return String(this.output);
  }

  override repr(): string {
    const { name } = this.context.template;
    return name === undefined ? super.repr() : `<TemplateModule ${repr(name)}>`;
  }
}
