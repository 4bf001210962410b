/** Calls a user's function: the arguments become JavaScript's values, and the result becomes a template's. */

import type { Keywords, Value } from "../../python/index.js";
import { notAwaited, Pending } from "../runtime/pending.js";
import type { CallContext } from "../runtime/types.js";
import { invoke } from "./context.js";
import { fromJs } from "./from-js.js";
import { define, type JavaScriptFunction, KeywordArguments } from "./functions.js";
import { toJs } from "./to-js.js";

/** `bodies` come after even the keyword arguments, where nunjucks's extensions expect them. */
export function callJavaScript(
  context: CallContext,
  callee: JavaScriptFunction,
  args: Value[],
  keywords: Keywords | undefined,
  bodies: Value[],
): Value {
  const given = args.map((argument) => toJs(argument, context));
  if (keywords) {
    const named = new KeywordArguments();
    for (const [name, value] of keywords) define(named, name, toJs(value, context));
    given.push(named);
  }
  for (const body of bodies) given.push(toJs(body, context));
  return accept(invoke(context, callee, given), context);
}

/** For `finalize`. A value that is handed back stays what it was, so 2.0 does not become 2 on the way. */
export function revise(context: CallContext, finalize: JavaScriptFunction, value: Value): Value {
  const given = toJs(value, context);
  const result = invoke(context, finalize, [given]);
  return Object.is(result, given) ? value : accept(result, context);
}

function accept(result: unknown, context: CallContext): Value {
  const value = fromJs(result);
  if (!(value instanceof Pending) || context.render.isAsync) return value;
  throw notAwaited();
}
