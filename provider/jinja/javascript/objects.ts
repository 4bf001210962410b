/** A user's JavaScript objects as a template holds them: read as they are used, and never changed. */

import { Dict, Markup, PyObject, textOf, type Value } from "../../python/index.js";
import { JavaScriptFunction } from "./functions.js";

/** Converts what is read from an object, when it is read. `Conversion` is one. */
export interface Converter {
  convert(value: unknown, owner?: object): Value;
  each(items: Iterable<unknown>): Iterable<Value>;
}

const isOwnAndEnumerable = Object.prototype.propertyIsEnumerable;

/** A plain object as a dict. Looking up a key reads just that property; anything more makes a copy first. */
export class ObjectDict extends Dict {
  /** Gone once the copy is made. */
  private source: object | undefined;

  constructor(
    source: object,
    private readonly conversion: Converter,
  ) {
    super();
    this.source = source;
  }

  override get(key: Value): Value | undefined {
    const { source } = this;
    if (!source || typeof key !== "string") return super.get(key);
    const value = isOwnAndEnumerable.call(source, key) ? (source as Record<string, unknown>)[key] : undefined;
    return value === undefined ? undefined : this.conversion.convert(value, source);
  }

  override has(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  override get isHtml(): boolean {
    return this.get("__html__") instanceof JavaScriptFunction;
  }

  override toHtml(): Value {
    return callHtml(this.get("__html__"));
  }

  protected override load(): Map<unknown, Value> {
    const source = this.source as Record<string, unknown>;
    const table = new Map<unknown, Value>();
    for (const key of Object.keys(source)) {
      const value = source[key];
      if (value !== undefined) table.set(key, this.conversion.convert(value, source));
    }
    this.source = undefined;
    return table;
  }
}

/** An instance of a class. A template sees its fields, and the methods and getters that its classes declare. */
export class JavaScriptObject extends PyObject {
  constructor(
    readonly target: object,
    private readonly conversion: Converter,
  ) {
    super();
  }

  get typeName(): string {
    return String(Object.getPrototypeOf(this.target)?.constructor?.name ?? "object");
  }

  override getAttribute(name: string): Value | undefined {
    const value = this.declares(name) ? Reflect.get(this.target, name) : undefined;
    return value === undefined ? undefined : this.conversion.convert(value, this.target);
  }

  override getItem(key: Value): Value | undefined {
    const name = textOf(key);
    return name === undefined ? undefined : this.getAttribute(name);
  }

  override toString(): string {
    return this.declares("toString") ? String(this.target) : this.repr();
  }

  override get isHtml(): boolean {
    return this.getAttribute("__html__") instanceof JavaScriptFunction;
  }

  override toHtml(): Value {
    return callHtml(this.getAttribute("__html__"));
  }

  override iterate(): Iterable<Value> | undefined {
    return Symbol.iterator in this.target ? this.conversion.each(this.target as Iterable<unknown>) : undefined;
  }

  override equals(other: Value): boolean {
    return other instanceof JavaScriptObject && other.target === this.target;
  }

  override toJs(): object {
    return this.target;
  }

  private declares(name: string): boolean {
    if (isOwnAndEnumerable.call(this.target, name)) return true;
    if (name === "constructor") return false;
    for (
      let level = Object.getPrototypeOf(this.target);
      level && !isBuiltIn(level);
      level = Object.getPrototypeOf(level)
    ) {
      if (Object.hasOwn(level, name)) return true;
    }
    return false;
  }
}

function callHtml(method: Value | undefined): Value {
  const { implementation, owner } = method as JavaScriptFunction;
  const html = implementation.call(owner);
  return html instanceof Markup ? html : String(html);
}

const verdicts = new WeakMap<object, boolean>();

/** Whether a prototype is one of JavaScript's own. */
function isBuiltIn(prototype: object): boolean {
  let verdict = verdicts.get(prototype);
  if (verdict === undefined) {
    const owner = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
    verdict = typeof owner !== "function" || /\[native code\]\s*\}$/.test(Function.prototype.toString.call(owner));
    verdicts.set(prototype, verdict);
  }
  return verdict;
}
