/** Starts a template's compiled code in a context. */

import type { Mode } from "../compiler/emitter.js";
import { type CompiledTemplate, Context, type Render } from "./context.js";
import type { Module } from "./module.js";
import type { LoadedTemplate, Locals, Rendered } from "./types.js";
import { type TemplateVariables, Variables } from "./variables.js";

/** A `Program`, as a render uses it. */
interface Runnable {
  readonly settings: { readonly autoescape: boolean };
  compiled(mode: Mode): CompiledTemplate;
}

const runners = new WeakMap<object, Runner>();

/** The side of a `Template` that the engine uses and its users do not see. */
export class Runner {
  /** The template as imported without context, once it has been. */
  module: Module | undefined;

  constructor(
    private readonly template: LoadedTemplate,
    readonly program: Runnable,
  ) {
    runners.set(template, this);
  }

  newContext(layers: TemplateVariables[], render: Render): Context {
    const { template } = this;
    const variables = new Variables([...layers, template.globals, template.environment.globals]);
    return new Context(template, render, variables, { autoescape: this.program.settings.autoescape });
  }

  /** For being included or imported with the context of another template. */
  contextWithin(outer: Context, locals: Locals): Context {
    const { autoescape } = this.program.settings;
    return new Context(this.template, outer.render, outer.variables, { autoescape }, outer.visible(locals));
  }

  run(context: Context, mode: Mode): Rendered {
    const compiled = this.program.compiled(mode);
    context.addBlocks(compiled);
    return compiled.root(context);
  }
}

export function runnerOf(template: LoadedTemplate): Runner {
  return runners.get(template) as Runner;
}

export function isTemplate(value: object): value is LoadedTemplate {
  return runners.has(value);
}
