import type { Environment } from "./environment.js";
import type { EvalContext, TemplateContext } from "./host/context.js";
import { fromJs } from "./host/from-js.js";
import { markFirstArgument, type TemplateFunction } from "./host/functions.js";
import { escapeValue, type Markup } from "./values/index.js";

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
