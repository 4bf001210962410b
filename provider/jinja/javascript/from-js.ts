import {
  Bytes,
  Callable,
  Dict,
  dateTimeAt,
  int,
  PyIterator,
  PyObject,
  Tuple,
  typeError,
  type Value,
  valueError,
} from "../../python/index.js";
import { Pending } from "../runtime/pending.js";
import { JavaScriptFunction, type TemplateFunction } from "./functions.js";
import { type Converter, JavaScriptObject, ObjectDict } from "./objects.js";

/** A JavaScript value as templates see it. The engine's own values pass unchanged. */
export function fromJs(value: unknown): Value {
  return new Conversion().convert(value);
}

/**
 * Converts values that belong together, so that an object met twice stays one. Arrays and Maps are copied and objects
 * are read as they are used, so a template never changes its caller's data.
 */
export class Conversion implements Converter {
  private converted: Map<object, Value> | undefined = undefined;

  /** `owner` is the `this` of a function. */
  convert(value: unknown, owner?: object): Value {
    switch (typeof value) {
      case "string":
      case "boolean":
        return value;
      case "number":
        return value === 0 ? 0 : value;
      case "bigint":
        return int(value);
      case "undefined":
        return null;
      case "function":
        return behind.get(value) ?? new JavaScriptFunction(value as TemplateFunction, undefined, owner);
      case "object":
        if (value === null || value instanceof PyObject || value instanceof Tuple) return value;
        return this.converted?.get(value) ?? this.convertObject(value);
      default:
        throw typeError("a JavaScript symbol cannot be given to a template");
    }
  }

  private convertObject(value: object): Value {
    if (Array.isArray(value) || value instanceof Set) {
      const items = this.remember<Value[]>(value, []);
      for (const item of value) items.push(this.convert(item));
      return items;
    }
    if (isPlain(value)) return this.remember(value, new ObjectDict(value, this));
    if (!(value instanceof Map)) return this.remember(value, this.convertInstance(value));
    const dict = this.remember(value, new Dict());
    for (const [key, item] of value) if (item !== undefined) dict.set(this.convert(key), this.convert(item));
    return dict;
  }

  private convertInstance(value: object): Value {
    if (value instanceof Date) {
      if (Number.isNaN(value.getTime())) throw valueError("an invalid Date cannot be given to a template");
      return dateTimeAt(BigInt(value.getTime()) * 1000n, 0);
    }
    if (value instanceof Uint8Array) return new Bytes(Buffer.from(value));
    if (value instanceof String || value instanceof Number || value instanceof Boolean) return value.valueOf();
    // The render may fail before it waits for a promise, whose own failure must not then end the process.
    if (value instanceof Promise) value.catch(() => undefined);
    if (typeof Reflect.get(value, "then") === "function") return new Pending(async () => this.convert(await value));
    if (Symbol.asyncIterator in value) return new Pending(() => this.collect(value as AsyncIterable<unknown>));
    if (Symbol.iterator in value && "next" in value) return new PyIterator(this.each(value as Iterable<unknown>));
    return behind.get(value) ?? new JavaScriptObject(value, this);
  }

  *each(items: Iterable<unknown>): Iterable<Value> {
    for (const item of items) yield this.convert(item);
  }

  private async collect(source: AsyncIterable<unknown>): Promise<Value> {
    const items: Value[] = [];
    for await (const item of source) items.push(this.convert(item));
    return new PyIterator(items);
  }

  private remember<Result extends Value>(value: object, result: Result): Result {
    this.converted ??= new Map();
    this.converted.set(value, result);
    return result;
  }
}

/** The engine's value behind each function or module that stands for one in JavaScript. */
export const behind = new WeakMap<object, PyObject>();

/** A filter, test or `finalize` as it was registered. */
export function toCallable(registered: unknown): Callable | undefined {
  const value = typeof registered === "function" ? (behind.get(registered) ?? fromJs(registered)) : registered;
  return value instanceof Callable ? value : undefined;
}

/** Whether an object is data, and no instance of a class. It may come from another realm. */
function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null) return true;
  return !Object.hasOwn(prototype, "constructor") && !(Symbol.iterator in value) && !(Symbol.asyncIterator in value);
}
