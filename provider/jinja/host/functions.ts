import type { Context } from "../runtime/context.js";
import { notAwaited, Pending } from "../runtime/pending.js";
import { Callable, type Keywords, type Runtime, type Value } from "../values/index.js";
import { evalContextOf, TemplateContext } from "./context.js";
import { fromJs } from "./from-js.js";
import { define, toJs } from "./to-js.js";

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
  return marked;
}

/** A user's function. Its arguments and result cross the border between the two kinds of value. */
export class HostFunction extends Callable {
  readonly firstArgument: FirstArgument | undefined;

  constructor(
    readonly implementation: TemplateFunction,
    firstArgument?: FirstArgument,
    private readonly owner?: object,
  ) {
    super();
    this.firstArgument = firstArgument ?? firstArguments.get(implementation);
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    return this.callWithBodies(runtime as Context, args, keywords, []);
  }

  /** `bodies` come after even the keyword arguments, where nunjucks's extensions expect them. */
  callWithBodies(context: Context, args: Value[], keywords: Keywords | undefined, bodies: Value[]): Value {
    const given = args.map((argument) => toJs(argument, context));
    if (keywords) {
      const named = new KeywordArguments();
      for (const [name, value] of keywords) define(named, name, toJs(value, context));
      given.push(named);
    }
    for (const body of bodies) given.push(toJs(body, context));
    return accept(this.invoke(context, given), context);
  }

  /** For `finalize`. A value that is handed back stays what it was, so 2.0 does not become 2 on the way. */
  revise(context: Context, value: Value): Value {
    const given = toJs(value, context);
    const result = this.invoke(context, [given]);
    return Object.is(result, given) ? value : accept(result, context);
  }

  override equals(other: Value): boolean {
    return other instanceof HostFunction && other.implementation === this.implementation;
  }

  private invoke(context: Context, args: unknown[]): unknown {
    if (this.firstArgument === "context") args.unshift(new TemplateContext(context));
    if (this.firstArgument === "evalContext") args.unshift(evalContextOf(context));
    if (this.firstArgument === "environment") args.unshift(context.environment);
    return Reflect.apply(this.implementation, this.owner, args);
  }
}

function accept(result: unknown, context: Context): Value {
  const value = fromJs(result);
  if (!(value instanceof Pending) || context.render.isAsync) return value;
  throw notAwaited();
}
