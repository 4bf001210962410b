/** Helpers for those who write filters and functions: Jinja2's `pass_…` decorators, and `escape`. */

import { escapeValue, type Markup } from "../python/index.js";
import type { Environment } from "./environment.js";
import type * as contexts from "./javascript/context.js";
import { fromJs } from "./javascript/from-js.js";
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

/** A value's text with `& < > ' "` replaced for HTML. `Markup` is safe already and stays as it is. */
function escapeForHtml(value: unknown): Markup {
  return escapeValue(fromJs(value));
}

export { escapeForHtml as escape };
