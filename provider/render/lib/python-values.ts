import { omit } from "../../jinja/index.js";
import {
  Dict,
  DictView,
  float,
  floatRepr,
  int,
  isInt,
  Markup,
  numeric,
  PyDate,
  PyDateTime,
  PyIterator,
  Range,
  StrictUndefined,
  TimeDelta,
  Tuple,
  toList,
  tuple,
  typeError,
  typeName,
  Undefined,
  type Value,
} from "../../python/index.js";
import { PythonDict } from "./python-dict.js";
import { handleOf, type PythonCall, pythonObject } from "./python-object.js";

/** None, a bool or a str is itself in JSON. Anything else is an array of its kind and its parts. */
export type Wire = null | boolean | string | [kind: string, ...parts: unknown[]];

const specialFloats: Record<string, number> = { inf: Number.POSITIVE_INFINITY, "-inf": Number.NEGATIVE_INFINITY };

/**
 * Writes the values of one request to bridge.py and reads those of its reply. Both sides number lists, dicts and
 * dates in the order met, and write `["same", number]` for one met before, so each keeps its identity.
 */
export class PythonValues {
  readonly #numbered: Value[] = [];
  readonly #numbers = new Map<Value, number>();

  constructor(private readonly call: PythonCall) {}

  encode(value: Value): Wire {
    if (value === null || typeof value === "boolean" || typeof value === "string") return value;
    const magnitude = numeric(value);
    if (magnitude !== undefined)
      return isInt(value) ? ["int", `${magnitude}`] : ["float", floatRepr(Number(magnitude))];
    if (value instanceof Tuple) return ["tuple", this.#encodeAll(value)];
    const handle = handleOf(value);
    if (handle !== undefined) return ["object", handle];
    if (this.#numbers.has(value)) return ["same", this.#numbers.get(value)];

    this.#number(value);
    if (value instanceof PythonDict) return ["subdict", this.#encodeAll(value.entries().flat()), value.handle];
    if (value instanceof Dict) return ["dict", this.#encodeAll(value.entries().flat())];
    if (Array.isArray(value) || value instanceof Range || value instanceof DictView || value instanceof PyIterator) {
      return ["list", this.#encodeAll(toList(value))];
    }
    if (value instanceof Undefined) return ["undefined", value.message, value instanceof StrictUndefined];
    if (value === omit) return ["omit"];
    if (value instanceof Markup) return ["markup", value.text];
    if (value instanceof TimeDelta) return ["timedelta", this.encode(int(value.total))];
    if (!(value instanceof PyDate)) throw typeError(`a '${typeName(value)}' object cannot be passed to Python`);
    const date = [value.year, value.month, value.day];
    if (!(value instanceof PyDateTime)) return ["date", ...this.#encodeAll(date)];
    const time = [value.hour, value.minute, value.second, value.microsecond, value.offset];
    return ["datetime", ...this.#encodeAll([...date, ...time])];
  }

  decode(wire: Wire): Value {
    if (!Array.isArray(wire)) return wire;
    const [kind, first, second, third, fourth] = wire;
    switch (kind) {
      case "int":
        return int(BigInt(first as string));
      case "float":
        return float(specialFloats[first as string] ?? Number(first));
      case "same":
        return this.#numbered[first as number];
      case "markup":
        return new Markup(first as string);
      case "undefined":
        return new Undefined({ hint: first as string });
      case "tuple":
        return tuple(this.#decodeAll(first as Wire[]), (second as string[] | null) ?? undefined);
      case "object":
        return pythonObject(this.call, first as number, second as string, third as boolean, fourth as boolean);
      case "subdict": {
        const dict = new PythonDict(this.call, second as number, third as string, fourth as string[]);
        this.refill(this.#number(dict), first as Wire[]);
        return dict;
      }
      default: {
        const container = kind === "list" ? [] : new Dict();
        this.refill(this.#number(container), first as Wire[]);
        return container;
      }
    }
  }

  /** Gives a list or dict the items that it has in Python. */
  refill(number: number, wires: Wire[]): void {
    const container = this.#numbered[number];
    const items = this.#decodeAll(wires);
    if (container instanceof Dict) {
      container.clear();
      for (let index = 0; index < items.length; index += 2) container.set(items[index], items[index + 1]);
    } else if (Array.isArray(container)) {
      container.length = 0;
      for (const item of items) container.push(item);
    }
  }

  #number(value: Value): number {
    this.#numbers.set(value, this.#numbered.length);
    return this.#numbered.push(value) - 1;
  }

  #encodeAll(values: Value[]): Wire[] {
    return values.map((value) => this.encode(value));
  }

  #decodeAll(wires: Wire[]): Value[] {
    return wires.map((wire) => this.decode(wire));
  }
}
