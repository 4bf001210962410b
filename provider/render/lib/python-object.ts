import {
  type BinaryOperator,
  Callable,
  COMPOUND_KEY,
  type Keywords,
  PyObject,
  type Runtime,
  TemplateRuntimeError,
  type Value,
} from "../../python/index.js";

/** Performs one of bridge.py's operations. Python's exception comes back as an error of the same name. */
export type PythonCall = (operation: string, args: Value[], keywords?: Keywords, runtime?: Runtime) => Value;

export const LACKS_ITEM = ["TypeError", "KeyError", "IndexError", "AttributeError"];

const handles = new WeakMap<object, number>();

/** A value that stays in Python, such as a function, a set or an `ipaddress` network. Python answers for it. */
export function pythonObject(
  call: PythonCall,
  handle: number,
  type: string,
  callable: boolean,
  hasHtml = false,
): Value {
  const value = callable ? new PythonFunction(call) : new PythonObject(call, type, hasHtml);
  handles.set(value, handle);
  return value;
}

/** The number by which Python knows such a value. */
export function handleOf(value: Value): number | undefined {
  return value instanceof PyObject ? handles.get(value) : undefined;
}

class PythonFunction extends Callable {
  constructor(private readonly ask: PythonCall) {
    super();
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    return this.ask("call", [this, ...args], keywords, runtime);
  }
}

class PythonObject extends PyObject {
  constructor(
    private readonly ask: PythonCall,
    readonly typeName: string,
    private readonly hasHtml: boolean,
  ) {
    super();
  }

  override repr(): string {
    return this.ask("repr", [this]) as string;
  }

  override toString(): string {
    return this.ask("str", [this]) as string;
  }

  override get isHtml(): boolean {
    return this.hasHtml;
  }

  override toHtml(): Value {
    return this.ask("html", [this]);
  }

  override isTruthy(): boolean {
    return this.ask("bool", [this]) as boolean;
  }

  override length(): number | undefined {
    return askUnlessLacking(this.ask, "len", [this]) as number | undefined;
  }

  override iterate(): Value[] | undefined {
    return askUnlessLacking(this.ask, "list", [this]) as Value[] | undefined;
  }

  override contains(item: Value): boolean {
    return this.ask("contains", [this, item]) as boolean;
  }

  // Names such as __class__ lead to the interpreter, which templates must not reach.
  override getAttribute(name: string): Value | undefined {
    return name.startsWith("__") ? undefined : askUnlessLacking(this.ask, "getattr", [this, name], ["AttributeError"]);
  }

  override getItem(key: Value): Value | undefined {
    return askUnlessLacking(this.ask, "getitem", [this, key], LACKS_ITEM);
  }

  override slice(start: Value, stop: Value, step: Value): Value {
    return this.ask("slice", [this, start, stop, step]);
  }

  override equals(other: Value): boolean {
    return this.ask("==", [this, other]) === true;
  }

  override compare(other: Value): number {
    if (this.ask("<", [this, other])) return -1;
    if (this.ask(">", [this, other])) return 1;
    return this.equals(other) ? 0 : Number.NaN;
  }

  override hashKey(): unknown {
    return `${COMPOUND_KEY}${this.typeName} ${this.ask("hash", [this])}`;
  }

  override operate(operator: BinaryOperator, other: Value, reflected: boolean): Value {
    return this.ask(operator, reflected ? [other, this] : [this, other]);
  }
}

/** Gives `undefined` for the exceptions by which Python says that an object lacks the ability. */
export function askUnlessLacking(
  ask: PythonCall,
  operation: string,
  args: Value[],
  lacks = ["TypeError"],
): Value | undefined {
  try {
    return ask(operation, args);
  } catch (error) {
    if (error instanceof TemplateRuntimeError && lacks.includes(error.name)) return undefined;
    throw error;
  }
}
