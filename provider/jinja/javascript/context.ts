/** The views of a render that a user's function can ask for. `../decorators.ts` gives them their public types. */

import type { Value } from "../../python/index.js";
import type { CallContext } from "../runtime/types.js";
import { toJs } from "./to-js.js";

/** What a function marked with `passEvalContext` receives. */
export interface EvalContext<Environment> {
  readonly environment: Environment;
  /** Whether output is being escaped at the place of the call. */
  readonly autoescape: boolean;
}

export function evalContextOf<Environment>({
  environment,
  autoescape,
}: EvalContext<Environment>): EvalContext<Environment> {
  return { environment, autoescape };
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
