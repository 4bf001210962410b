/** A user's JavaScript function as a template holds it. `calls.ts` makes the call. */

import { Callable, type Keywords, type Runtime, type Value } from "../../python/index.js";

/** A filter, test or global function. Declared as a method so that it may name narrower types for its parameters. */
export type TemplateFunction = { call(...args: unknown[]): unknown }["call"];

/** The keyword arguments of a call, which a function receives as its last argument if there are any. */
export class KeywordArguments {
  [name: string]: unknown;

  constructor(values: Record<string, unknown> = {}) {
    for (const [name, value] of Object.entries(values)) define(this, name, value);
  }
}

type FirstArgument = "context" | "evalContext" | "environment";

const firstArguments = new WeakMap<object, FirstArgument>();

/** Marks a function as taking this before the arguments that the template gives. */
export function markFirstArgument(
  kind: FirstArgument,
  implementation: (...args: never[]) => unknown,
): TemplateFunction {
  function marked(this: unknown, ...args: unknown[]): unknown {
    return Reflect.apply(implementation, this, args);
  }
  firstArguments.set(marked, kind);
  // It keeps a mark such as that of `unsafe`.
  return Object.assign(marked, implementation);
}

/** The runtime of a render, which converts the arguments and the result of a user's function as it calls one. */
export interface JavaScriptCaller extends Runtime {
  callJavaScript(callee: JavaScriptFunction, args: Value[], keywords?: Keywords): Value;
}

/** A user's function, as a value of a template's. */
export class JavaScriptFunction extends Callable {
  readonly firstArgument: FirstArgument | undefined;

  constructor(
    readonly implementation: TemplateFunction,
    firstArgument?: FirstArgument,
    /** The `this` of its calls. */
    readonly owner?: object,
  ) {
    super();
    this.firstArgument = firstArgument ?? firstArguments.get(implementation);
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    return (runtime as JavaScriptCaller).callJavaScript(this, args, keywords);
  }

  override equals(other: Value): boolean {
    return other instanceof JavaScriptFunction && other.implementation === this.implementation;
  }
}

/** Plain assignment to `__proto__` would let a template choose an object's prototype. */
export function define(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}
