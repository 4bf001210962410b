import type { Environment } from "../environment.js";
import type { Context } from "../runtime/context.js";
import type { Value } from "../values/index.js";
import { toJs } from "./to-js.js";

/** What a function marked with `passEvalContext` receives. */
export interface EvalContext {
  readonly environment: Environment;
  /** Whether output is being escaped at the place of the call. */
  readonly autoescape: boolean;
}

export function evalContextOf({ environment, autoescape }: Context): EvalContext {
  return { environment, autoescape };
}

/** What a function marked with `passContext` receives: the variables of the template that calls it. */
export class TemplateContext {
  readonly environment: Environment;
  /** The name of the template being rendered. */
  readonly name: string | undefined;
  readonly #context: Context;

  constructor(context: Context) {
    this.environment = context.environment;
    this.name = context.template.name;
    this.#context = context;
  }

  get evalContext(): EvalContext {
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

  #pick(names: string[]): Record<string, unknown> {
    return Object.fromEntries(names.map((name) => [name, this.get(name)]));
  }

  #find(name: string): Value | undefined {
    const value = this.#context.assigned(name);
    return value === undefined ? this.#context.variables.get(name) : value;
  }
}
