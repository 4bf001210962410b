import { PyObject, type Value } from "./object.js";
import { countCodePoints, repr, str } from "./text.js";

/** Text that is safe in HTML, which autoescaping leaves alone. */
export class Markup extends PyObject {
  readonly text: string;

  constructor(text: string | Markup = "") {
    super();
    this.text = typeof text === "string" ? text : str(text);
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

// In Python it is a str, so a user's filter written for strings should take it. These methods work on any object's text.
for (const name of Object.getOwnPropertyNames(String.prototype)) {
  const method = Object.getOwnPropertyDescriptor(String.prototype, name);
  if (method && !(name in Markup.prototype)) Object.defineProperty(Markup.prototype, name, method);
}

/** The text of a str or of Markup, which in Python is a str too; `undefined` for anything else. */
export function textOf(value: Value | undefined): string | undefined {
  if (typeof value === "string") return value;
  return value instanceof Markup ? value.text : undefined;
}

/** markupsafe's `escape`. */
export function escapeValue(value: Value): Markup {
  if (value instanceof Markup) return value;
  return new Markup(value instanceof PyObject && value.isHtml ? value.toString() : escapeText(str(value)));
}

const SPECIAL = /[&<>'"]/;
const EVERY_SPECIAL = /[&<>'"]/g;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "'": "&#39;", '"': "&#34;" };

export function escapeText(text: string): string {
  return SPECIAL.test(text) ? text.replace(EVERY_SPECIAL, (character) => ENTITIES[character]) : text;
}
