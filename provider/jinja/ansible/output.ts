// What a template or a macro gives in Ansible: None if it printed nothing, the very value if it printed one thing, and
// text only if it printed more.

import {
  Bytes,
  countRun,
  Dict,
  DictView,
  Markup,
  PyDate,
  PyIterator,
  PyObject,
  PySet,
  Range,
  str,
  Tuple,
  toList,
  typeError,
  typeName,
  type Value,
  WholeFloat,
} from "../../python/index.js";
import { Module } from "../runtime/module.js";
import { Marker, MarkerError, omit } from "./markers.js";
import { withStrictItems } from "./views.js";

export class Pieces {
  /** All but the text at the end. A list is turned into text last, so what is added to it meanwhile shows. */
  readonly #earlier: Value[] = [];
  /** The text after those. */
  tail = "";
  #count = 0;

  add(piece: Value | Pieces): void {
    if (piece instanceof Pieces) {
      const count = this.#count + piece.#count;
      for (const each of [...piece.#earlier, piece.tail]) if (each !== "") this.add(each);
      this.#count = count;
    } else if (piece instanceof Module) this.add(piece.toString());
    else if (piece !== null) {
      this.#count++;
      if (typeof piece === "string") this.tail += piece;
      else this.#addValue(piece);
    }
  }

  value(): Value {
    if (this.#count === 0) return null;
    if (this.#count === 1 && this.#earlier.length > 0) return this.#earlier[this.#earlier.length - 1];
    try {
      return this.toString();
    } catch (error) {
      if (error instanceof MarkerError) return error.marker;
      throw error;
    }
  }

  toString(): string {
    const texts = this.#earlier.map((piece) => (piece === omit ? "" : str(settle(piece, false))));
    return countRun(texts.join("") + this.tail);
  }

  #addValue(piece: Value): void {
    if (this.#count > 1 && typeof piece !== "object") {
      this.tail += str(piece);
      return;
    }
    this.#earlier.push(this.tail, piece);
    this.tail = "";
  }
}

/**
 * A value with nothing left to work out: tuples are lists, `omit` is gone, and a marker fails, unless `keeps` it.
 * A result, which is what leaves the last template, must also be of a type that YAML has.
 */
export function settle(value: Value, isResult: boolean, keeps?: (marker: Marker) => boolean): Value {
  if (!(value instanceof PyObject || Array.isArray(value))) return value;
  if (value instanceof Marker) return keeps?.(value) ? value : value.fail();
  const inner = (item: Value): Value => settle(item, isResult, keeps);
  if (!isResult && value instanceof Tuple && value.fields) return value;
  if (!isResult && value instanceof Dict && value.isExtended) return value;
  if (value instanceof Dict) {
    const entries = withStrictItems(false, () => value.entries());
    return new Dict(entries.filter(([, item]) => item !== omit).map(([key, item]) => [key, inner(item)]));
  }
  const isOtherList = isResult && [PySet, PyIterator, DictView].some((type) => value instanceof type);
  if (Array.isArray(value) || isOtherList) {
    return withStrictItems(false, () => toList(value))
      .filter((item) => item !== omit)
      .map(inner);
  }
  if (!isResult || [WholeFloat, PyDate, Bytes].some((type) => value instanceof type)) return value;
  if (value instanceof Markup) return str(value);
  throw typeError(`a '${typeName(value)}' cannot be a value${value instanceof Range ? '. Add "| list"' : ""}`);
}
