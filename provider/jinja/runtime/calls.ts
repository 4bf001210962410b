/** Calls functions, filters and tests for a template. */

import {
  Callable,
  contextual,
  Dict,
  type Keywords,
  Markup,
  PyIterator,
  type Runtime,
  suggest,
  TemplateRuntimeError,
  toList,
  typeError,
  typeName,
  Undefined,
  unsupported,
  type Value,
} from "../../python/index.js";
import { toCallable } from "../javascript/from-js.js";
import { JavaScriptFunction } from "../javascript/functions.js";
import { Pending } from "./pending.js";
import type { CallContext, Locals } from "./types.js";

/** `callee(...)`. A function that takes the context also sees `locals`. */
export function call(context: CallContext, callee: Value, args: Value[], keywords?: Keywords, locals?: Locals): Value {
  if (callee instanceof Callable) {
    const seesLocals = locals && callee instanceof JavaScriptFunction && callee.firstArgument === "context";
    return callee.call(seesLocals ? context.derive(locals) : context, args, keywords);
  }
  if (callee instanceof Undefined) callee.fail();
  throw typeError(`'${typeName(callee)}' object is not callable`);
}

/** Keyword arguments from names and values in turn, and from what follows `**`. */
export function keywords(written: Value[], spread: Value | undefined): Keywords | undefined {
  const named = new Map<string, Value>();
  const add = (name: Value, value: Value): void => {
    if (name instanceof Markup) throw unsupported("Markup as the name of a keyword argument");
    if (typeof name !== "string") throw typeError("keywords must be strings");
    if (named.has(name)) throw typeError(`got multiple values for keyword argument '${name}'`);
    named.set(name, value);
  };
  for (let index = 0; index < written.length; index += 2) add(written[index], written[index + 1]);
  if (spread instanceof Dict) for (const [key, value] of spread) add(key, value);
  else if (spread instanceof Undefined) spread.fail();
  else if (spread !== undefined) throw typeError(`argument after ** must be a mapping, not ${typeName(spread)}`);
  return named.size > 0 ? named : undefined;
}

/** A filter or test. One that does not exist fails only when it is called. */
export function findCallable(context: CallContext, kind: "filter" | "test", name: string): Callable {
  const table = kind === "filter" ? context.environment.filters : context.environment.tests;
  const found = Object.hasOwn(table, name) ? toCallable(table[name]) : undefined;
  return (
    found ??
    contextual("unknown(*args, **kwargs)", () => {
      throw new TemplateRuntimeError(describeUnknown(kind, name, table));
    })
  );
}

export function describeUnknown(kind: "filter" | "test", name: string, table: object): string {
  return `no ${kind} named '${name}'${suggest(name, Object.keys(table))}`;
}

/**
 * Applies a filter in an asynchronous render. `map` and `select` cannot wait for a user's filter or test that they are
 * given by name, so they run twice: once to start every call, and again to be handed the results.
 */
export function applyAsync(filter: Callable, context: CallContext, args: Value[], named?: Keywords): Value {
  const namesJavaScriptFunction = (name: Value): boolean =>
    typeof name === "string" &&
    (findCallable(context, "filter", name) instanceof JavaScriptFunction ||
      findCallable(context, "test", name) instanceof JavaScriptFunction);
  if (filter instanceof JavaScriptFunction || !args.slice(1).some(namesJavaScriptFunction))
    return filter.call(context, args, named);

  const input = args[0] instanceof PyIterator ? toList(args[0]) : args[0];
  const run = (intercept: (start: () => Value) => Value): Value => {
    const runtime: Runtime = Object.create(context);
    runtime.callFilter = (...parameters) => intercept(() => context.callFilter(...parameters));
    runtime.callTest = (...parameters) => intercept(() => context.callTest(...parameters));
    const result = filter.call(runtime, [input, ...args.slice(1)], named);
    return result instanceof PyIterator ? new PyIterator(toList(result)) : result;
  };
  const results: Value[] = [];
  const first = run((start) => {
    const result = start();
    results.push(result);
    return result instanceof Pending ? null : result;
  });
  if (!results.some((result) => result instanceof Pending)) return first;
  return new Pending(async () => {
    const settled = await Promise.all(results.map((result) => (result instanceof Pending ? result.promise : result)));
    let next = 0;
    return run(() => settled[next++]);
  });
}
