import { PyObject, type Value } from "./object.js";
import { countCodePoints, repr, str } from "./text.js";

/** Text that is safe in HTML, which autoescaping leaves alone. */
export class Markup extends PyObject {
  readonly text: string;

  constructor(text: string | Markup | { __html__(): unknown } = "") {
    super();
    if (typeof text === "string") this.text = text;
    else this.text = typeof Object(text).__html__ === "function" ? String(text.__html__()) : htmlOrText(text as Markup);
  }

  get typeName(): string {
    return "Markup";
  }

  override repr(): string {
    return `Markup(${repr(this.text)})`;
  }

  override toString(): string {
    return this.text;
  }

  override get isHtml(): boolean {
    return true;
  }

  __html__(): this {
    return this;
  }

  override toHtml(): this {
    return this;
  }

  override length(): number {
    return countCodePoints(this.text);
  }

  override iterate(): Iterable<Value> {
    return this.text;
  }

  override equals(other: Value): boolean {
    return this.text === textOf(other);
  }

  override hashKey(): string {
    return this.text;
  }
}

/** The text of a str or of Markup, which in Python is a str too; `undefined` for anything else. */
export function textOf(value: Value | undefined): string | undefined {
  if (typeof value === "string") return value;
  return value instanceof Markup ? value.text : undefined;
}

/** markupsafe's `escape`. */
export function escapeValue(value: Value): Markup {
  if (value instanceof Markup) return value;
  return new Markup(hasHtml(value) ? str(value.toHtml()) : escapeText(str(value)));
}

export function hasHtml(value: Value): value is PyObject & { isHtml: true } {
  return value instanceof PyObject && value.isHtml;
}

/** What `Markup(value)` holds. */
export function htmlOrText(value: Value): string {
  return str(hasHtml(value) ? value.toHtml() : value);
}

const SPECIAL = /[&<>'"]/;
const EVERY_SPECIAL = /[&<>'"]/g;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "'": "&#39;", '"': "&#34;" };

export function escapeText(text: string): string {
  return SPECIAL.test(text) ? text.replace(EVERY_SPECIAL, (character) => ENTITIES[character]) : text;
}
