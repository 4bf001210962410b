import {
  add,
  argumentError,
  arithmetic,
  type Builtin,
  builtin,
  capitalize,
  center,
  compare,
  contextual,
  Dict,
  escapeValue,
  isAscii,
  isFloat,
  joinMarkup,
  type Keywords,
  len,
  Markup,
  percentFormat,
  prettyFormat,
  pythonError,
  type Runtime,
  replace,
  sameKind,
  sliceText,
  splitLines,
  str,
  strip,
  textOf,
  textWithMethod,
  toIndex,
  toOptionalText,
  toReal,
  toText,
  truthy,
  tuple,
  typeError,
  typeName,
  unicodePattern,
  type Value,
  WHITESPACE,
  WORD,
  wrap,
} from "../../../python/index.js";

const TITLE_WORD = new RegExp(`[^-${WHITESPACE}({[<]+`, "g");

export const textFilters: Builtin[] = [
  builtin("string(s, /)", softString),
  builtin("upper(s)", (value: Value) => sameKind(value, str(value).toUpperCase())),
  builtin("lower(s)", (value: Value) => sameKind(value, str(value).toLowerCase())),
  builtin("capitalize(s)", (value: Value) => sameKind(value, capitalize(str(value)))),
  builtin("title(s)", (value: Value) => str(value).replace(TITLE_WORD, capitalizeWord)),
  builtin("trim(value, chars?)", (value: Value, characters?: Value) =>
    sameKind(value, strip(str(value), toOptionalText(characters, "chars"))),
  ),
  builtin("center(value, width?)", (value: Value, width: Value = 80) =>
    sameKind(value, center(str(value), toIndex(width))),
  ),
  contextual("replace(s, old, new, count?)", replaceText),
  builtin("format(value, *args, **kwargs)", (value: Value, args: Value[], keywords: Keywords) => {
    if (keywords.size === 0) return percentFormat(softString(value), tuple(args));
    if (args.length > 0) throw argumentError("format takes positional or keyword arguments, not both");
    return percentFormat(softString(value), new Dict(keywords));
  }),
  builtin("indent(s, width?, first?, blank?)", indent),
  contextual("truncate(s, length?, killwords?, end?, leeway?)", truncate),
  contextual("wordwrap(s, width?, break_long_words?, wrapstring?, break_on_hyphens?)", wrapWords),
  builtin("wordcount(s)", (value: Value) => {
    const text = str(value);
    return text.match(isAscii(text) ? /\w+/g : unicodePattern(`[${WORD}]+`, "g"))?.length ?? 0;
  }),
  builtin("pprint(value)", prettyFormat),
];

function capitalizeWord(word: string): string {
  const size = (word.codePointAt(0) ?? 0) > 0xffff ? 2 : 1;
  return word.slice(0, size).toUpperCase() + word.slice(size).toLowerCase();
}

/** Python's `str`, but Markup stays Markup. */
function softString(value: Value): string | Markup {
  return value instanceof Markup ? value : str(value);
}

function replaceText(runtime: Runtime, value: Value, old: Value, replacement: Value, count: Value = null): Value {
  const limit = count === null ? -1 : toIndex(count);
  if (runtime.autoescape && (value instanceof Markup || old instanceof Markup || replacement instanceof Markup)) {
    return new Markup(replace(escapeValue(value).text, str(old), escapeValue(replacement).text, limit));
  }
  return replace(str(value), str(old), str(replacement), limit);
}

function indent(value: Value, width: Value = 4, first: Value = false, blank: Value = false): Value {
  const margin = textOf(width) ?? str(arithmetic("*", " ", width));
  const text = textOf(value) ?? refuseToIndent(value);
  if (width instanceof Markup && !(value instanceof Markup)) return indentWithMarkup(text, width, first, blank);
  const padsBlanks = truthy(blank);
  const lines = splitLines(`${text}\n`);
  let result = truthy(first) ? margin + lines[0] : lines[0];
  for (let at = 1; at < lines.length; at++) result += lines[at] || padsBlanks ? `\n${margin}${lines[at]}` : "\n";
  return sameKind(value, result);
}

/** Jinja2 adds a line break before it looks at the value, so that is where most types fail. */
function refuseToIndent(value: Value): never {
  if (!Array.isArray(value) || typeName(value) === "tuple") add(value, "\n");
  throw pythonError("AttributeError", `indent takes text, not a ${typeName(value)}`);
}

/** Each time that plain text is added to a margin of Markup, Python escapes it. */
function indentWithMarkup(text: string, margin: Markup, first: Value, blank: Value): Value {
  const [head, ...rest] = splitLines(`${text}\n`);
  const body = truthy(blank)
    ? joinMarkup(new Markup(`\n${margin}`), [head, ...rest])
    : [head, ...rest.map((line) => line && str(add(margin, line)))].join("\n");
  return truthy(first) ? add(margin, body) : body;
}

function truncate(
  runtime: Runtime,
  value: Value,
  length: Value = 255,
  killsWords: Value = false,
  end: Value = "...",
  given: Value = null,
): Value {
  const leeway = given ?? runtime.policy("truncate.leeway");
  if (compare(length, len(end), ">=") < 0) throw pythonError("AssertionError", `expected length >= ${len(end)}`);
  if (compare(leeway, 0, ">=") < 0) throw pythonError("AssertionError", "expected leeway >= 0");
  if (compare(len(value), add(length, leeway)) <= 0) return value;
  const head = sliceText(toText(value, "a value to truncate"), 0, toIndex(length) - len(end));
  const space = truthy(killsWords) ? -1 : head.lastIndexOf(" ");
  return add(sameKind(value, space < 0 ? head : head.slice(0, space)), end);
}

function wrapWords(
  runtime: Runtime,
  value: Value,
  width: Value = 79,
  breakLongWords: Value = true,
  wrapString: Value = null,
  breakOnHyphens: Value = true,
): Value {
  const separator = textWithMethod(wrapString ?? runtime.newlineSequence, "join");
  const lines = splitLines(textWithMethod(value, "splitlines")).flatMap((line) => {
    if (typeof breakOnHyphens !== "boolean" && truthy(breakOnHyphens))
      throw typeError("break_on_hyphens must be a bool");
    const options = {
      width: toReal(width),
      isWidthWhole: !isFloat(width),
      breakLongWords: truthy(breakLongWords),
      breakOnHyphens: truthy(breakOnHyphens),
    };
    const wrapped = wrap(line, options);
    return wrapped.length > 0 ? wrapped : [""];
  });
  return wrapString instanceof Markup ? joinMarkup(wrapString, lines) : lines.join(separator);
}
