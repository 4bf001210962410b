import { Callable, Dict, DictView, PyIterator, Range, type Runtime, toList, type Value } from "../../python/index.js";
import { Namespace } from "../runtime/globals.js";
import { Loop } from "../runtime/loop.js";
import { Module } from "../runtime/module.js";
import { Pending } from "../runtime/pending.js";
import { behind, Conversion } from "./from-js.js";
import { define, JavaScriptFunction, KeywordArguments, type TemplateFunction } from "./functions.js";

/** What a template defines at its top level, by name. As a string it is the template's output. */
export interface TemplateModule {
  readonly [name: string]: unknown;
  toString(): string;
}

const LOOP_FIELDS = ["index", "index0", "revindex", "revindex0", "first", "last", "length", "depth", "depth0"];

/** A template's value as plain JavaScript. Containers are copied; `Markup` and `Undefined` stay as they are. */
export function toJs(value: Value, context: Runtime, copies?: Map<object, unknown>): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) || value instanceof Dict) return copy(value, context, copies ?? new Map());
  if (copies instanceof Glance && (value instanceof PyIterator || value instanceof Loop)) return value;
  if (value instanceof DictView || value instanceof Range || value instanceof PyIterator) {
    return toJs(toList(value), context, copies);
  }
  if (value instanceof Namespace) return toJs(value.attributes, context, copies);
  if (value instanceof Module) return exposeModule(value);
  if (value instanceof Pending) return value.promise.then((settled) => toJs(settled, context));
  if (value instanceof Loop) {
    return Object.fromEntries(LOOP_FIELDS.map((name) => [name, toJs(value.getAttribute(name) ?? null, context)]));
  }
  if (value instanceof JavaScriptFunction) return value.implementation;
  return value instanceof Callable ? exposeCallable(value, () => context) : value.toJs();
}

/** As the `copies` of `toJs`, it says to leave iterators and loops unread. */
class Glance extends Map<object, unknown> {}

/** As `toJs`, for a value that the template still needs: what reading would use up stays as it is. */
export function glanceAt(value: Value, context: Runtime): unknown {
  return toJs(value, context, new Glance());
}

/** A macro, or one of the engine's own functions, as one that JavaScript can call. */
export function exposeCallable(callable: Callable, getContext: () => Runtime): TemplateFunction {
  const exposed = (...args: unknown[]): unknown => {
    const context = getContext();
    const conversion = new Conversion();
    const last = args.at(-1);
    const named = last instanceof KeywordArguments ? Object.entries(last) : undefined;
    const positional = (named ? args.slice(0, -1) : args).map((argument) => conversion.convert(argument));
    const keywords = named?.length ? new Map(named.map(([name, item]) => [name, conversion.convert(item)])) : undefined;
    return toJs(callable.call(context, positional, keywords), context);
  };
  behind.set(exposed, callable);
  return exposed;
}

class ExposedModule {}

export function exposeModule(module: Module): TemplateModule {
  const { context } = module;
  const exposed = Object.defineProperty(new ExposedModule(), "toString", {
    value: () => module.toString(),
    configurable: true,
  });
  for (const name of context.exported) define(exposed, name, toJs(module.getAttribute(name) ?? null, context));
  behind.set(exposed, module);
  return exposed as TemplateModule;
}

function copy(container: Value[] | Dict, context: Runtime, copies: Map<object, unknown>): unknown {
  const known = copies.get(container);
  if (known) return known;
  const convert = (item: Value): unknown => toJs(item, context, copies);
  if (Array.isArray(container)) {
    const items: unknown[] = [];
    copies.set(container, items);
    for (const item of container) items.push(convert(item));
    return items;
  }
  const entries = container.entries();
  const result = entries.every(([key]) => typeof key === "string") ? {} : new Map<unknown, unknown>();
  copies.set(container, result);
  for (const [key, item] of entries) {
    if (result instanceof Map) result.set(convert(key), convert(item));
    else define(result, key as string, convert(item));
  }
  return result;
}
