// All that rendering needs from the template engine beyond its public API.

import type { Template } from "../jinja/index.js";
import { Context, JavaScriptFunction, Render, runnerOf, Variables } from "../jinja/index.js";
import type { Callable, Keywords, Runtime, Value } from "../python/index.js";
import { withinBudget } from "../python/index.js";
import { fileBudget } from "./budget.js";

/** Variables that are the engine's values already. */
export interface VariableSource {
  get(name: string): Value | undefined;
  names(): string[];
}

/**
 * As `template.render`, but within one file's budget, and with no copy of a list, so that what a template appends to
 * one outlasts the render.
 */
export function renderWith(template: Template, scope: VariableSource): string {
  return run(template, scope).text;
}

/** The value of a template that was compiled as an expression. */
export function evaluateWith(template: Template, scope: VariableSource): Value {
  return run(template, scope).context.published.get("result") ?? null;
}

/** A scope's variables, and behind them an environment's globals. */
export function variablesFrom(scope: VariableSource, globals: object): Variables {
  return new ScopedVariables(scope, globals);
}

function run(template: Template, scope: VariableSource): { text: string; context: Context } {
  const runner = runnerOf(template);
  const variables = variablesFrom(scope, template.environment.globals);
  const { autoescape } = runner.program.settings;
  const context = new Context(template, new Render(false), variables, { autoescape });
  return { text: withinBudget(fileBudget(), () => runner.run(context, "sync") as string), context };
}

/** The variable that a name stands for where a function was called. */
export function variableAt(runtime: Runtime, name: string): Value | undefined {
  const context = runtime as Context;
  const assigned = context.assigned(name);
  return assigned === undefined ? context.variables.get(name) : assigned;
}

/** Lets a function see what loops and blocks have set, which the engine shows only to those marked `passContext`. */
export function seeingLocals(callable: Callable): Callable {
  return new ContextFunction(callable);
}

class ContextFunction extends JavaScriptFunction {
  constructor(private readonly callable: Callable) {
    super(() => undefined, "context");
  }

  override call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    return this.callable.call(runtime, args, keywords);
  }
}

class ScopedVariables extends Variables {
  constructor(
    private readonly scope: VariableSource,
    globals: object,
  ) {
    super([globals]);
  }

  override get(name: string): Value | undefined {
    const value = this.scope.get(name);
    return value === undefined ? super.get(name) : value;
  }

  override names(): string[] {
    return [...this.scope.names(), ...super.names()];
  }
}
