import { weighArgument } from "../budget.js";
import { typeError, unsupported } from "../errors.js";
import { PyObject, type Value } from "./object.js";
import { suggest } from "./suggest.js";
import type { Undefined, UndefinedOrigin } from "./undefined.js";

/** Keyword arguments, in the order written. */
export type Keywords = ReadonlyMap<string, Value>;

/** What a render offers to the functions that it calls. */
export interface Runtime {
  /** Whether output is being escaped at the place of the call. */
  readonly autoescape: boolean;
  readonly newlineSequence: string;
  /** Whether a sandbox watches over the look-ups and calls below. */
  readonly isSandboxed?: boolean;
  /** A policy of the environment by Jinja2's name, such as `truncate.leeway`; `null` if it is unset. */
  policy(name: string): Value;
  /** A new undefined value of the environment's kind. */
  undefined(origin: UndefinedOrigin): Undefined;
  /** `owner.name`: an attribute or method, else an item, else undefined. */
  getattr(owner: Value, name: string): Value;
  /** `owner[key]`: an item, else an attribute or method, else undefined. */
  getitem(owner: Value, key: Value): Value;
  /** Python's own `getattr`, which never looks at items. */
  findAttribute(owner: Value, name: string): Value | undefined;
  call(callee: Value, args: Value[], keywords?: Keywords): Value;
  /** Raises if there is no such filter. The filtered value is `args[0]`. */
  callFilter(name: Value, args: Value[], keywords?: Keywords): Value;
  callTest(name: Value, args: Value[], keywords?: Keywords): Value;
  hasFilter(name: string): boolean;
  hasTest(name: string): boolean;
}

/** A value that a template can call. */
export abstract class Callable extends PyObject {
  get typeName(): string {
    return "function";
  }

  abstract call(runtime: Runtime, args: Value[], keywords?: Keywords): Value;
}

type Implementation = (...parameters: never[]) => Value;

/** A filter, test, method or global of the engine's own. Make one with `builtin` or `contextual`. */
export class Builtin extends Callable {
  readonly name: string;
  private readonly names: string[] = [];
  /** Other keywords for parameters. */
  private aliases: Map<string, string> | undefined = undefined;
  private readonly required: boolean[] = [];
  /** How many parameters come before `/`, and so have no keyword. */
  private unnamed = 0;
  /** How many parameters can be given by position. */
  private positional = -1;
  private hasRest = false;
  private hasKeywords = false;
  private readonly fewest: number;

  constructor(
    signature: string,
    readonly implementation: Implementation,
    readonly needsRuntime: boolean,
  ) {
    super();
    const [name, ...parameters] = signature.split(/[(), ]+/).filter(Boolean);
    this.name = name;
    for (const parameter of parameters) this.declare(parameter);
    if (this.positional < 0) this.positional = this.names.length;
    this.fewest = this.required.lastIndexOf(true) + 1;
  }

  /** Whether so many positional arguments can go to `implementation` as they are. */
  takesDirectly(count: number): boolean {
    return count >= this.fewest && count <= this.positional && !this.hasRest && !this.hasKeywords;
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    weighArgument(args[0]);
    const bound = !keywords && this.takesDirectly(args.length) ? args : this.bind(args, keywords);
    const run = this.implementation as (...parameters: unknown[]) => Value;
    return this.needsRuntime ? run(runtime, ...bound) : run(...bound);
  }

  private declare(parameter: string): void {
    if (parameter === "/") this.unnamed = this.names.length;
    else if (parameter.startsWith("**")) this.hasKeywords = true;
    else if (parameter.startsWith("*")) {
      this.positional = this.names.length;
      this.hasRest = parameter !== "*";
    } else {
      const [name, alias] = parameter.replace("?", "").split("|");
      if (alias) this.aliases = new Map(this.aliases).set(alias, name);
      this.names.push(name);
      this.required.push(!parameter.endsWith("?"));
    }
  }

  private bind(args: Value[], keywords: Keywords | undefined): unknown[] {
    const { name, names, positional } = this;
    if (args.length > positional && !this.hasRest) {
      throw typeError(`${name}() takes at most ${positional} positional arguments but ${args.length} were given`);
    }
    const bound: unknown[] = [];
    for (let index = 0; index < names.length; index++) bound.push(index < positional ? args[index] : undefined);
    const others = this.hasKeywords ? new Map<string, Value>() : undefined;
    keywords?.forEach((value, keyword) => {
      const index = names.indexOf(this.aliases?.get(keyword) ?? keyword, this.unnamed);
      if (index >= 0 && bound[index] !== undefined) throw typeError(`${name}() got multiple values for '${keyword}'`);
      if (index >= 0) bound[index] = value;
      else if (others) others.set(keyword, value);
      else throw typeError(`${name}() got an unexpected keyword argument '${keyword}'${suggest(keyword, names)}`);
    });
    for (let index = 0; index < this.fewest; index++) {
      if (!this.required[index] || bound[index] !== undefined) continue;
      throw typeError(`${name}() is missing the required argument '${names[index]}'`);
    }
    if (this.hasRest) bound.splice(positional, 0, args.slice(positional));
    if (others) bound.push(others);
    return bound;
  }
}

/**
 * Declares a function by a signature such as `"indent(s, width?, first?)"`. The implementation gets its arguments
 * in that order, however the template gave them, and `undefined` for an omitted one, so JavaScript's defaults apply.
 * `/` and `*` mean what they do in Python; `*args` arrives as one array, and `**kwargs` as one new `Map`.
 * A parameter `p|path` has two keywords.
 */
export function builtin(signature: string, implementation: Implementation): Builtin {
  return new Builtin(signature, implementation, false);
}

/** As `builtin`, but the implementation gets the `Runtime` before the arguments of the signature. */
export function contextual(
  signature: string,
  implementation: (runtime: Runtime, ...parameters: never[]) => Value,
): Builtin {
  return new Builtin(signature, implementation, true);
}

/** `owner.method`, not yet called. */
export class BoundMethod extends Callable {
  constructor(
    private readonly owner: Value,
    private readonly method: Callable,
  ) {
    super();
  }

  override get typeName(): string {
    return "builtin_function_or_method";
  }

  get name(): string {
    return this.method instanceof Builtin ? this.method.name : "";
  }

  override equals(other: Value): boolean {
    return this === other || (other instanceof BoundMethod && other.method === this.method && this.hashKey());
  }

  /** In Python two are equal if their owners are one object, which for text depends on how it was made. */
  override hashKey(): never {
    throw unsupported("comparing a method that is not called");
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    return this.method.call(runtime, [this.owner, ...args], keywords);
  }
}
