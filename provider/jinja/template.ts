/** The ways to render a compiled template: to a string, asynchronously, in pieces, or as a module. */

import type { Mode } from "./compiler/emitter.js";
import { exposeRenderer, type PieceRenderer, TemplateContext } from "./javascript/context.js";
import { exposeModule, type TemplateModule } from "./javascript/to-js.js";
import type { Program } from "./program.js";
import { describeUnknown } from "./runtime/calls.js";
import { Context, Render } from "./runtime/context.js";
import { defaultModule, makeModule } from "./runtime/imports.js";
import type { Module } from "./runtime/module.js";
import { Runner } from "./runtime/runner.js";
import type { RenderEnvironment, Rendered } from "./runtime/types.js";
import { type TemplateVariables, Variables } from "./runtime/variables.js";
import { TemplateStream } from "./stream.js";

/** What an environment makes a template from. */
export interface TemplateParts<Environment> {
  environment: Environment;
  program: Program;
  uptodate?: () => boolean;
}

/** All of `Template` but the making of one from text, which needs the class `Environment` and so is beside it. */
export class BaseTemplate<Environment extends RenderEnvironment> {
  readonly environment: Environment;
  /** The name that it was loaded by. A template made from a string has none. */
  readonly name: string | undefined;
  /** The file that it was loaded from, if any. */
  readonly filename: string | undefined;
  /** Globals of this template alone, which hide the environment's. */
  readonly globals: Record<string, unknown> = {};
  readonly #runner: Runner;
  readonly #uptodate: (() => boolean) | undefined;
  #module: TemplateModule | undefined;

  constructor({ environment, program, uptodate }: TemplateParts<Environment>) {
    checkRequirements(environment, program);
    this.environment = environment;
    this.name = program.source.name;
    this.filename = program.source.filename;
    this.#runner = new Runner(this, program);
    this.#uptodate = uptodate;
  }

  /** False once its source has changed. */
  get isUpToDate(): boolean {
    return this.#uptodate?.() ?? true;
  }

  /** The macros and variables that it defines when run with no variables. It runs once. */
  get module(): TemplateModule {
    this.#module ??= exposeModule(defaultModule(this, new Render(false)) as Module);
    return this.#module;
  }

  render(variables?: TemplateVariables): string {
    return this.#run(variables, "sync") as string;
  }

  /** Renders, waiting for each promise that a function returns or a variable or attribute holds. */
  async renderAsync(variables?: TemplateVariables): Promise<string> {
    return this.#run(variables, "async") as Promise<string>;
  }

  /** Renders piece by piece, no further than the pieces are taken. */
  generate(variables?: TemplateVariables): Generator<string, void> {
    return this.#run(variables, "stream") as Generator<string, void>;
  }

  /** As `generate`, waiting as `renderAsync` does. */
  generateAsync(variables?: TemplateVariables): AsyncGenerator<string, void> {
    return this.#run(variables, "asyncStream") as AsyncGenerator<string, void>;
  }

  /** A context for `rootRenderFunc` and `blocks`. A `shared` one has no globals. `locals` hide `variables`. */
  newContext(
    variables?: TemplateVariables | null,
    shared = false,
    locals?: TemplateVariables | null,
  ): TemplateContext<Environment> {
    const { program } = this.#runner;
    const layers = [locals ?? {}, variables ?? {}, ...(shared ? [] : [this.globals, this.environment.globals])];
    const context = new Context(this, new Render(false), new Variables(layers), {
      autoescape: program.settings.autoescape,
    });
    context.addBlocks(program.compiled("stream"));
    return new TemplateContext<Environment>(context as Context & { environment: Environment });
  }

  /** Renders the template in a context of `newContext`. */
  get rootRenderFunc(): PieceRenderer<Environment> {
    return exposeRenderer(this.#runner.program.compiled("stream").root);
  }

  /** The same for each block that the template itself has. */
  get blocks(): Record<string, PieceRenderer<Environment>> {
    const { blocks } = this.#runner.program.compiled("stream");
    return Object.fromEntries(blocks.map(([name, render]) => [name, exposeRenderer<Environment>(render)]));
  }

  /** As `generate`, with buffering and a way to write to a file. */
  stream(variables?: TemplateVariables): TemplateStream {
    return new TemplateStream(this.generate(variables));
  }

  /** As `module`, but run anew with these variables. */
  makeModule(variables?: TemplateVariables): TemplateModule {
    return exposeModule(makeModule(this.#runner.newContext([variables ?? {}], new Render(false))) as Module);
  }

  #run(variables: TemplateVariables | undefined, mode: Mode): Rendered {
    return this.#runner.run(this.#runner.newContext([variables ?? {}], new Render(mode.startsWith("async"))), mode);
  }
}

/** Refuses a program that needs a filter or test that the environment lacks. */
export function checkRequirements(environment: RenderEnvironment, program: Program): void {
  for (const [kind, name, lineno] of program.translation.requirements) {
    const table = kind === "filter" ? environment.filters : environment.tests;
    if (!Object.hasOwn(table, name)) throw program.source.assertionError(describeUnknown(kind, name, table), lineno);
  }
}
