import type { Mode } from "../compiler/emitter.js";
import type { Program } from "../program.js";
import type { Template } from "../template.js";
import { Context, type Locals, type Render, type Rendered } from "./context.js";
import type { Module } from "./modules.js";
import { type TemplateVariables, Variables } from "./variables.js";

const runners = new WeakMap<Template, Runner>();

/** The side of a `Template` that the engine uses and its users do not see. */
export class Runner {
  /** The template as imported without context, once it has been. */
  module: Module | undefined;

  constructor(
    private readonly template: Template,
    readonly program: Program,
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

export function runnerOf(template: Template): Runner {
  return runners.get(template) as Runner;
}
