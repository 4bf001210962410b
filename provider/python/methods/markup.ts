import { stripTags, unescapeHtml } from "../builtins/html.js";
import { type Builtin, builtin, contextual, type Keywords, type Runtime } from "../values/callable.js";
import { escapeValue, Markup } from "../values/markup.js";
import { Tuple, tuple, type Value } from "../values/object.js";
import { toList } from "../values/protocols.js";
import { formatMethods, textMethods } from "./str.js";

/** The methods whose second argument ends up in the result. */
const ESCAPING = ["replace", "center", "ljust", "rjust"];

/** The methods of Markup: those of str, with escaped arguments and results that are Markup again. */
export const markupMethods: Builtin[] = [
  ...textMethods.map(adapt),
  ...formatMethods,
  builtin("join(self, iterable, /)", (self: Markup, items: Value) => joinMarkup(self, toList(items))),
  builtin("unescape(self)", (self: Markup) => unescapeHtml(self.text)),
  builtin("striptags(self)", (self: Markup) => stripTags(self.text)),
  builtin("escape(self, s, /)", (_self: Markup, value: Value) => escapeValue(value)),
];

export function joinMarkup(separator: Markup, items: Value[]): Markup {
  return new Markup(items.map((item) => escapeValue(item).text).join(separator.text));
}

function adapt(method: Builtin): Builtin {
  const escapes = ESCAPING.includes(method.name);
  return contextual(
    `${method.name}(self, /, *args, **kwargs)`,
    (runtime: Runtime, self: Markup, args: Value[], keywords: Keywords) => {
      const given = args.map((value, index) => (escapes && index === 1 ? escapeValue(value) : value));
      return mark(method.call(runtime, [self.text, ...given], keywords));
    },
  );
}

function mark(result: Value): Value {
  if (!Array.isArray(result)) return typeof result === "string" ? new Markup(result) : result;
  return result instanceof Tuple ? tuple(result.map(mark)) : result.map(mark);
}
