/** The views of a render that a user's function can ask for. `../decorators.ts` gives them their public types. */

import { typeError, type Value } from "../../python/index.js";
import type { CallContext, Rendered } from "../runtime/types.js";
import { fromJs, toCallable } from "./from-js.js";
import { JavaScriptFunction, type TemplateFunction } from "./functions.js";
import { exposeCallable, toJs } from "./to-js.js";

/** What a function marked with `passEvalContext` receives. */
export interface EvalContext<Environment> {
  readonly environment: Environment;
  /** Whether output is being escaped at the place of the call. */
  readonly autoescape: boolean;
  /** As in Jinja2, it is true only while a template is compiled, and no function is called then. */
  readonly volatile: boolean;
}

function evalContextOf<Environment>({
  environment,
  autoescape,
}: Omit<EvalContext<Environment>, "volatile">): EvalContext<Environment> {
  return { environment, autoescape, volatile: false };
}

/** Calls a user's function, with what it has asked to be given first. */
export function invoke(context: CallContext, callee: JavaScriptFunction, args: unknown[]): unknown {
  if (callee.firstArgument === "context") args.unshift(new TemplateContext(context));
  if (callee.firstArgument === "evalContext") args.unshift(evalContextOf(context));
  if (callee.firstArgument === "environment") args.unshift(context.environment);
  return Reflect.apply(callee.implementation, callee.owner, args);
}

/** Renders a template or a block in a context, piece by piece. */
export type PieceRenderer<Environment> = (context: TemplateContext<Environment>) => Generator<string, void>;

export function exposeRenderer<Environment>(render: (context: never) => Rendered): PieceRenderer<Environment> {
  return function* (context) {
    const inner = TemplateContext.innerOf(context);
    if (inner.render.isAsync) throw typeError("the context of an asynchronous render cannot be rendered in pieces");
    const rendered = render(inner as never);
    yield* typeof rendered === "string" ? [rendered] : (rendered as Generator<string, void>);
  };
}

/** What a function marked with `passContext` receives: the variables of the template that calls it. */
export class TemplateContext<Environment> {
  readonly environment: Environment;
  /** The name of the template being rendered. */
  readonly name: string | undefined;
  readonly #context: CallContext & { environment: Environment };

  constructor(context: CallContext & { environment: Environment }) {
    this.environment = context.environment;
    this.name = context.template.name;
    this.#context = context;
  }

  /** @internal */
  static innerOf<Environment>(context: TemplateContext<Environment>): CallContext {
    return context.#context;
  }

  /** The variables and globals that the template was given. */
  get parent(): Record<string, unknown> {
    const context = this.#context;
    const given = context.variables.names().map((name) => [name, context.variables.get(name)] as const);
    return this.#expose([...given, ...context.inherited]);
  }

  /** What its top level has so far assigned, defined or imported. */
  get vars(): Record<string, unknown> {
    return this.#expose([...this.#context.published]);
  }

  /** The names of `getExported`. */
  get exportedVars(): Set<string> {
    return new Set(this.#context.exported);
  }

  /** For each block its function, and then those that it overrides. */
  get blocks(): Record<string, PieceRenderer<Environment>[]> {
    return Object.fromEntries(
      Array.from(this.#context.blocks, ([name, stack]) => [name, stack.map(exposeRenderer<Environment>)]),
    );
  }

  get evalContext(): EvalContext<Environment> {
    return evalContextOf(this.#context);
  }

  has(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  /** A variable, or `fallback` if there is none. */
  get(name: string, fallback?: unknown): unknown {
    const value = this.#find(name);
    return value === undefined ? fallback : toJs(value, this.#context);
  }

  /** A variable, or an `Undefined` if there is none. */
  resolve(name: string): unknown {
    return this.get(name, this.#context.undefined({ name }));
  }

  /** A variable, or JavaScript's `undefined` if there is none. */
  resolveOrMissing(name: string): unknown {
    return this.get(name);
  }

  /** Calls a function or a macro as a template would, so one marked with `passContext` gets this context. */
  call(callee: TemplateFunction, ...args: unknown[]): unknown {
    const callable = toCallable(callee);
    if (!callable) throw new TypeError("only a function can be called");
    if (callable instanceof JavaScriptFunction) return invoke(this.#context, callable, args);
    return exposeCallable(callable, () => this.#context)(...args);
  }

  /** A context with more variables. This one stays as it is. */
  derived(locals: Record<string, unknown> = {}): TemplateContext<Environment> {
    const flat = Object.entries(locals).flatMap(([name, value]): Value[] => [name, fromJs(value)]);
    return new TemplateContext<Environment>(this.#context.derive(flat) as CallContext & { environment: Environment });
  }

  values(): unknown[] {
    return this.keys().map((name) => this.get(name));
  }

  items(): [name: string, value: unknown][] {
    return this.keys().map((name) => [name, this.get(name)]);
  }

  keys(): string[] {
    return this.#context.names();
  }

  /** Every variable and global. */
  getAll(): Record<string, unknown> {
    return this.#pick(this.keys());
  }

  /** What the template has so far defined for those who import it. */
  getExported(): Record<string, unknown> {
    return this.#pick([...this.#context.exported]);
  }

  #expose(entries: (readonly [string, Value | undefined])[]): Record<string, unknown> {
    return Object.fromEntries(
      entries.flatMap(([name, value]) => (value === undefined ? [] : [[name, toJs(value, this.#context)]])),
    );
  }

  #pick(names: string[]): Record<string, unknown> {
    return Object.fromEntries(names.map((name) => [name, this.get(name)]));
  }

  #find(name: string): Value | undefined {
    const value = this.#context.assigned(name);
    return value === undefined ? this.#context.variables.get(name) : value;
  }
}
