/** Jinja2's sandbox, for templates that are not trusted. `runtime/guard.ts` is the render's side of it. */

import { isPlainObject } from "../common/index.js";
import {
  arithmetic,
  type BinaryOperator,
  type Callable,
  contextual,
  Dict,
  len,
  PySet,
  pythonError,
  type Runtime,
  unary,
  type Value,
} from "../python/index.js";
import type { TemplateContext as PublicContext } from "./decorators.js";
import { blankContext, Environment, type EnvironmentOptions } from "./environment.js";
import { TemplateContext } from "./javascript/context.js";
import { fromJs } from "./javascript/from-js.js";
import type { TemplateFunction } from "./javascript/functions.js";
import { exposeCallable, glanceAt } from "./javascript/to-js.js";
import { selfOf } from "./private-state.js";
import { globals } from "./runtime/globals.js";
import { GUARD, type Guard } from "./runtime/guard.js";
import { modulo } from "./runtime/operators.js";
import type { CallContext } from "./runtime/types.js";

/** The most items of a `range` in a sandbox. */
export const MAX_RANGE = 100_000;

type OperatorTable = Record<string, TemplateFunction>;

/** Lets a template reach only safe attributes and call only safe functions. Override its methods to say which. */
export class SandboxedEnvironment extends Environment {
  static readonly defaultBinopTable: OperatorTable = tableOf(["+", "-", "*", "/", "//", "**", "%"]);
  static readonly defaultUnopTable: OperatorTable = tableOf(["+", "-"]);
  /** What `callBinop` and `callUnop` call, by operator. */
  binopTable: OperatorTable = { ...(this.constructor as typeof SandboxedEnvironment).defaultBinopTable };
  unopTable: OperatorTable = { ...(this.constructor as typeof SandboxedEnvironment).defaultUnopTable };
  /** The operators that go through those two. Set them before a template is compiled. */
  interceptedBinops: Iterable<string> = new Set();
  interceptedUnops: Iterable<string> = new Set();

  constructor(options?: EnvironmentOptions) {
    super(options);
    this.globals.range = safeRange;
  }

  override get sandboxed(): boolean {
    return true;
  }

  /** By default, any whose name does not start with an underscore. */
  isSafeAttribute(owner: unknown, name: string, _value: unknown): boolean {
    return !name.startsWith("_") && !isInternalAttribute(owner, name);
  }

  /** By default, any that has neither `unsafeCallable`, which `unsafe` sets, nor `altersData`. */
  isSafeCallable(callee: unknown): boolean {
    return !["unsafeCallable", "altersData", "unsafe_callable", "alters_data"].some((mark) => Object(callee)[mark]);
  }

  callBinop(_context: PublicContext, operator: string, left: unknown, right: unknown): unknown {
    return this.binopTable[operator](left, right);
  }

  callUnop(_context: PublicContext, operator: string, operand: unknown): unknown {
    return this.unopTable[operator](operand);
  }

  /** @internal */
  get [GUARD](): Guard {
    return new EnvironmentGuard(selfOf(this));
  }
}

/** A sandbox in which a template cannot change a list, a dict or a set. */
export class ImmutableSandboxedEnvironment extends SandboxedEnvironment {
  override isSafeAttribute(owner: unknown, name: string, value: unknown): boolean {
    return super.isSafeAttribute(owner, name, value) && !modifiesKnownMutable(owner, name);
  }
}

/** Marks a function or method as one that a sandbox's templates may not call. */
export function unsafe<Marked extends (...args: never[]) => unknown>(implementation: Marked): Marked {
  return Object.assign(implementation, { unsafeCallable: true });
}

/** Whether it is one of Python's own. A template never sees JavaScript's, such as `constructor`. */
export function isInternalAttribute(_owner: unknown, name: string): boolean {
  return name.startsWith("__");
}

/** Whether calling that method would change a list, a dict or a set. */
export function modifiesKnownMutable(owner: unknown, name: string): boolean {
  if (Array.isArray(owner)) return /^(?:append|clear|extend|insert|pop|remove|reverse|sort)$/.test(name);
  if (owner instanceof Set || owner instanceof PySet)
    return /^(?:add|clear|discard|pop|remove|(?:\w+_)?update)$/.test(name);
  const isDict = owner instanceof Dict || owner instanceof Map || isPlainObject(owner);
  return isDict && /^(?:clear|pop|popitem|setdefault|update)$/.test(name);
}

/** `range`, up to `MAX_RANGE` items. */
export const safeRange: TemplateFunction = exposeCallable(
  contextual("range(*args)", (runtime: Runtime, args: Value[]) => {
    const range = globals.range.call(runtime, args);
    if (len(range) <= MAX_RANGE) return range;
    throw pythonError("OverflowError", `a range in a sandbox can have at most ${MAX_RANGE} items`);
  }),
  blankContext,
);

/** JavaScript cannot tell 2.0 from 2, or a tuple from a list, so an operation remembers what its values stand for. */
interface Operation {
  context: Runtime;
  operands: Value[];
  given: unknown[];
  result?: { value: Value; given: unknown };
}

let underWay: Operation | undefined;

class EnvironmentGuard implements Guard {
  constructor(private readonly environment: SandboxedEnvironment) {}

  intercepted(): { binary: string[]; unary: string[] } {
    return { binary: [...this.environment.interceptedBinops], unary: [...this.environment.interceptedUnops] };
  }

  allowsAttribute(context: CallContext, owner: Value, name: string, value: Value): boolean {
    const { environment } = this;
    // Our own rules take a template's values as they are, which spares a copy of a list at each `append`.
    const isOurs = [SandboxedEnvironment, ImmutableSandboxedEnvironment].some(
      ({ prototype }) => prototype.isSafeAttribute === environment.isSafeAttribute,
    );
    if (isOurs) return environment.isSafeAttribute(owner, name, value);
    const shown =
      owner instanceof PySet ? new Set(glanceAt(owner.iterate(), context) as unknown[]) : glanceAt(owner, context);
    return environment.isSafeAttribute(shown, name, glanceAt(value, context));
  }

  allowsCall(context: CallContext, callee: Callable): boolean {
    return this.environment.isSafeCallable(glanceAt(callee, context));
  }

  operate(context: CallContext, operator: BinaryOperator, operands: Value[]): Value {
    const { environment } = this;
    const given = operands.map((operand) => glanceAt(operand, context));
    const shown = new TemplateContext<Environment>(context as CallContext & { environment: Environment });
    const outer = underWay;
    const operation: Operation = { context, operands, given };
    underWay = operation;
    try {
      const result =
        given.length === 1
          ? environment.callUnop(shown, operator, given[0])
          : environment.callBinop(shown, operator, given[0], given[1]);
      return operation.result && Object.is(result, operation.result.given) ? operation.result.value : fromJs(result);
    } finally {
      underWay = outer;
    }
  }
}

function tableOf(operators: BinaryOperator[]): OperatorTable {
  return Object.fromEntries(operators.map((operator) => [operator, (...given: unknown[]) => apply(operator, given)]));
}

function apply(operator: BinaryOperator, given: unknown[]): unknown {
  const operation = underWay;
  const [left, right] = given.map((one, index) =>
    operation && Object.is(one, operation.given[index]) ? operation.operands[index] : fromJs(one),
  );
  const binary = (): Value => (operator === "%" ? modulo(left, right) : arithmetic(operator, left, right));
  const value = given.length === 1 ? unary(operator as "+" | "-", left) : binary();
  const result = { value, given: glanceAt(value, operation?.context ?? blankContext()) };
  if (operation) operation.result = result;
  return result.given;
}
