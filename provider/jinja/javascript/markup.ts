/** What JavaScript can do with `Markup`. In Python it is a str, so a filter that is written for strings must take it. */

import { escapeValue, Markup, methodTables, type Runtime, type Value } from "../../python/index.js";
import { fromJs } from "./from-js.js";
import { exposeCallable } from "./to-js.js";

type Text = string | Markup;

declare module "../../python/values/markup.js" {
  interface Markup {
    /** The text, with its entities replaced by their characters. */
    unescape(): string;
    /** As `unescape`, without tags, comments and runs of whitespace. */
    striptags(): string;
    format(...values: unknown[]): Markup;
    join(items: Iterable<unknown>): Markup;
    concat(...values: unknown[]): Markup;
    replace(pattern: Text | RegExp, replacement: unknown): Markup;
    replaceAll(pattern: Text | RegExp, replacement: unknown): Markup;
    split(separator?: Text | RegExp, limit?: number): Markup[];
    slice(start?: Value, end?: Value): Markup;
    substring(start: number, end?: number): Markup;
    repeat(count: number): Markup;
    padStart(length: number, fill?: Text): Markup;
    padEnd(length: number, fill?: Text): Markup;
    toLowerCase(): Markup;
    toUpperCase(): Markup;
    trim(): Markup;
    trimStart(): Markup;
    trimEnd(): Markup;
  }
  namespace Markup {
    // biome-ignore lint/suspicious/noShadowRestrictedNames: markupsafe's name
    function escape(value: unknown): Markup;
  }
}

/** A value's text with `& < > ' "` replaced for HTML. `Markup`, or an object's `__html__()`, is safe already. */
export function escapeForHtml(value: unknown): Markup {
  return escapeValue(fromJs(value));
}

const KEEPS_MARKUP = /^(?:at|charAt|concat|normalize|pad.*|repeat|replace.*|slice|split|substr.*|to.*Case|trim.*)$/;

/** Gives Markup a string's methods, and those of Python's Markup that have other names. */
export function equipMarkup(getRuntime: () => Runtime): void {
  const define = (name: string, value: (this: Markup, ...args: unknown[]) => unknown): void => {
    Object.defineProperty(Markup.prototype, name, { value, writable: true, configurable: true });
  };
  for (const name of Object.getOwnPropertyNames(String.prototype)) {
    const method = Reflect.get(String.prototype, name);
    if (KEEPS_MARKUP.test(name)) {
      define(name, function (...args) {
        const result = method.apply(this.text, escapeArguments(name, args));
        return Array.isArray(result) ? result.map(mark) : mark(result);
      });
    } else if (!(name in Markup.prototype)) define(name, method);
  }
  for (const [name, method] of methodTables.Markup) {
    if (name in Markup.prototype || name.startsWith("__")) continue;
    define(name, function (...args) {
      return exposeCallable(method, getRuntime)(this, ...args);
    });
  }
  Object.defineProperty(Markup, "escape", { value: escapeForHtml, writable: true, configurable: true });
}

function mark(text: string | undefined): Markup | undefined {
  return text === undefined ? undefined : new Markup(text);
}

/** Escapes those that end up in the result. */
function escapeArguments(method: string, args: unknown[]): unknown[] {
  const escaped = (value: unknown): string => escapeForHtml(value).text;
  const [first, second] = args;
  if (method === "concat") return args.map(escaped);
  if (method.startsWith("pad") && second !== undefined) {
    if (escaped(second) === String(second)) return args;
    throw new TypeError("Markup cannot be padded with text that needs escaping, since an entity might be cut");
  }
  if (!method.startsWith("replace")) return args;
  if (typeof second === "function") return [first, (...found: unknown[]) => escaped(second(...found))];
  if (typeof second !== "string") return [first, () => escaped(second)];
  // `$&` and its kin stand for parts of the Markup itself.
  const reference =
    first instanceof RegExp && new RegExp(`${first.source}|`, first.flags).exec("")?.groups
      ? /(\$[$&`']|\$<\w+>)/
      : /(\$[$&`'])/;
  const parts = second
    .split(reference)
    .map((part, index) => (index % 2 ? part : escaped(part).replaceAll("$&", "$$$$&")));
  return [first, parts.join("")];
}
