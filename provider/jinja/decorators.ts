/** Helpers for those who write filters and functions: Jinja2's `pass_…` decorators. */

import type { Environment } from "./environment.js";
import type * as contexts from "./javascript/context.js";
import { markFirstArgument, type TemplateFunction } from "./javascript/functions.js";

/** What a function marked with `passContext` receives: the variables of the template that calls it. */
export type TemplateContext = contexts.TemplateContext<Environment>;

/** What a function marked with `passEvalContext` receives. */
export type EvalContext = contexts.EvalContext<Environment>;

type Taking<First> = { call(first: First, ...args: unknown[]): unknown }["call"];

/** A filter, test or global that gets the calling template's variables before its other arguments. */
export function passContext(implementation: Taking<TemplateContext>): TemplateFunction {
  return markFirstArgument("context", implementation);
}

/** A filter, test or global that is told first whether output is being escaped. */
export function passEvalContext(implementation: Taking<EvalContext>): TemplateFunction {
  return markFirstArgument("evalContext", implementation);
}

/** A filter, test or global that gets the environment before its other arguments. */
export function passEnvironment(implementation: Taking<Environment>): TemplateFunction {
  return markFirstArgument("environment", implementation);
}
