import { weighArgument } from "../budget.js";
import { unsupported } from "../errors.js";
import { PyObject, type Value } from "./object.js";
import { parseSignature, type Signature } from "./signature.js";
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
  /** Parsed at the first call, since a start declares hundreds and calls few. */
  private signature: Signature | undefined = undefined;

  constructor(
    private readonly declaration: string,
    private readonly implementation: Implementation,
    private readonly needsRuntime: boolean,
  ) {
    super();
    this.name = declaration.slice(0, declaration.indexOf("("));
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    weighArgument(args[0]);
    this.signature ??= parseSignature(this.declaration);
    const { signature } = this;
    const bound = !keywords && signature.takesDirectly(args.length) ? args : signature.bind(args, keywords);
    const run = this.implementation as (...parameters: unknown[]) => Value;
    return this.needsRuntime ? run(runtime, ...bound) : run(...bound);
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
