import { type TemplateLocation, UndefinedError } from "../errors.js";
import { Dict } from "./dict.js";
import { type BinaryOperator, COMPOUND_KEY, PyObject, typeName, type Value } from "./object.js";
import { suggest } from "./suggest.js";
import { repr, str } from "./text.js";

/** Why something is undefined. */
export interface UndefinedOrigin {
  /** The whole explanation, in place of one made from `owner` and `name`. */
  hint?: string;
  /** The value that lacks the attribute or item. Absent for a variable. */
  owner?: Value;
  name?: Value;
  /** The class of the error that using it raises. Default: `UndefinedError`. */
  exception?: new (
    message: string,
  ) => Error;
  /** The names that do exist, for a suggestion. */
  candidates?: () => Iterable<string>;
  /** Where the template asked for it. */
  location?: () => TemplateLocation;
}

/** A variable, attribute or item that does not exist. It prints as nothing, is false and empty, and else fails. */
export class Undefined extends PyObject {
  constructor(readonly origin: UndefinedOrigin = {}) {
    super();
  }

  get typeName(): string {
    return "Undefined";
  }

  /** The explanation that an error gives. */
  get message(): string {
    const { hint, owner, name = null, candidates } = this.origin;
    if (hint) return hint;
    const known = owner instanceof Dict ? owner.keys() : (candidates?.() ?? []);
    const suggestion = typeof name === "string" ? suggest(name, known) : "";
    if (owner === undefined) return `${repr(name)} is undefined${suggestion}`;
    if (typeof name !== "string") return `${describe(owner)} has no element ${repr(name)}`;
    return `'${describe(owner)}' has no attribute ${repr(name)}${suggestion}`;
  }

  /** Raises the `UndefinedError`. */
  fail(): never {
    throw new (this.origin.exception ?? UndefinedError)(this.message);
  }

  override repr(): string {
    return "Undefined";
  }

  override toString(): string {
    return "";
  }

  override isTruthy(): boolean {
    return false;
  }

  override length(): number {
    return 0;
  }

  override iterate(): Iterable<Value> {
    return [];
  }

  override getAttribute(name: string): Value | undefined {
    return isSpecialName(name) ? undefined : this.fail();
  }

  override getItem(_key: Value): Value {
    return this.fail();
  }

  override slice(): Value {
    return this.getItem(null);
  }

  override equals(other: Value): boolean {
    return other instanceof Undefined && other.constructor === this.constructor;
  }

  override compare(): never {
    return this.fail();
  }

  override hashKey(): unknown {
    return `${COMPOUND_KEY}${this.typeName}`;
  }

  override operate(_operator: BinaryOperator): never {
    return this.fail();
  }
}

/** An `Undefined` whose attributes and items are undefined too, so that `a.b.c | default(1)` works. */
export class ChainableUndefined extends Undefined {
  override get typeName(): string {
    return "ChainableUndefined";
  }

  override get isHtml(): boolean {
    return true;
  }

  override getAttribute(name: string): Value | undefined {
    return isSpecialName(name) ? undefined : this;
  }

  override getItem(): Value {
    return this;
  }
}

/** An `Undefined` that prints as `{{ name }}`. */
export class DebugUndefined extends Undefined {
  override get typeName(): string {
    return "DebugUndefined";
  }

  override toString(): string {
    const { hint, owner, name = null } = this.origin;
    if (hint) return `{{ undefined value printed: ${hint} }}`;
    return owner === undefined ? `{{ ${str(name)} }}` : `{{ no such element: ${describe(owner)}[${repr(name)}] }}`;
  }
}

/** An `Undefined` that fails at everything but the `defined` test and the `default` filter. */
export class StrictUndefined extends Undefined {
  override get typeName(): string {
    return "StrictUndefined";
  }

  override toString(): string {
    return this.fail();
  }

  override isTruthy(): boolean {
    return this.fail();
  }

  override length(): number {
    return this.fail();
  }

  override iterate(): Iterable<Value> {
    return this.fail();
  }

  override equals(): boolean {
    return this.fail();
  }

  override hashKey(): unknown {
    return this.fail();
  }
}

/** Whether a value is undefined, in the sense of templates or of JavaScript. */
export function isUndefined(value: unknown): value is Undefined | undefined {
  return value === undefined || value instanceof Undefined;
}

/** Whether a name is of the kind that Python reserves, such as `__class__`. */
export function isSpecialName(name: string): boolean {
  return name.startsWith("__") && name.endsWith("__");
}

const MODULES: Record<string, string> = {
  Markup: "markupsafe.",
  date: "datetime.",
  datetime: "datetime.",
  timedelta: "datetime.",
  Namespace: "jinja2.utils.",
  Cycler: "jinja2.utils.",
  Joiner: "jinja2.utils.",
  LoopContext: "jinja2.runtime.",
  Macro: "jinja2.runtime.",
  TemplateModule: "jinja2.environment.",
};

function describe(owner: Value): string {
  const name = typeName(owner);
  return owner === null ? "None" : `${Object.hasOwn(MODULES, name) ? MODULES[name] : ""}${name} object`;
}
