/** Turns values into a template's output, with escaping and `finalize`. */

import {
  escapeText,
  escapeValue,
  hasHtml,
  htmlOrText,
  type Keywords,
  Markup,
  str,
  textOf,
  typeError,
  typeName,
  Undefined,
  type Value,
} from "../../python/index.js";
import { callJavaScript, revise } from "../javascript/calls.js";
import { toCallable } from "../javascript/from-js.js";
import { JavaScriptFunction } from "../javascript/functions.js";
import { customExtensions } from "../options.js";
import type { Source } from "../syntax/source.js";
import type { Context } from "./context.js";
import { Pending } from "./pending.js";

/** The text of `{{ value }}`. */
export function print(value: Value, source: Source, lineno: number): string {
  if (typeof value === "string") return value;
  if (value instanceof Undefined) place(value, source, lineno);
  return str(value);
}

function place({ origin }: Undefined, source: Source, lineno: number): void {
  origin.location ??= () => source.at(lineno);
}

export function printEscaped(value: Value, escapes: boolean, source: Source, lineno: number): string {
  if (!escapes) return print(value, source, lineno);
  if (!hasHtml(value)) return escapeText(print(value, source, lineno));
  return value instanceof Undefined ? print(value, source, lineno) : htmlOrText(value);
}

/** With `isConstant`, the value is escaped before `finalize` sees it, unless that asks for a context. */
export function printFinalized(
  context: Context,
  value: Value,
  escapes: boolean,
  isConstant: boolean,
  source: Source,
  lineno: number,
): Value {
  const finalize = toCallable(context.environment.finalize);
  if (!(finalize instanceof JavaScriptFunction))
    return printEscaped(finalize?.call(context, [value]) ?? value, escapes, source, lineno);
  const escapesFirst = escapes && isConstant && (finalize.firstArgument ?? "environment") === "environment";
  const result = revise(context, finalize, escapesFirst ? escapeValue(value) : value);
  const toText = (final: Value): string => printEscaped(final, escapes && !escapesFirst, source, lineno);
  return result instanceof Pending ? new Pending(() => result.promise.then(toText)) : toText(result);
}

export function safeIf(isSafe: boolean, value: Value): Value {
  return isSafe ? new Markup(htmlOrText(value)) : value;
}

/** What a `filter` or `call` block gives is written as it is, so it has to be text already. */
export function requireText(value: Value): string {
  const text = textOf(value);
  if (text === undefined) throw typeError(`a filter or call block must give a string, not ${typeName(value)}`);
  return text;
}

/** Calls an extension's method with the context, the tag's arguments, and a function for each of its bodies. */
export function callExtension(
  context: Context,
  index: number,
  method: string,
  args: Value[],
  keywords: Keywords | undefined,
  bodies: Value[],
): Value {
  const extension = customExtensions(context.environment)[index];
  const run = extension && Reflect.get(extension, method);
  if (typeof run !== "function") throw typeError(`the extension has no method '${method}'`);
  return callJavaScript(context, new JavaScriptFunction(run.bind(extension), "context"), args, keywords, bodies);
}
