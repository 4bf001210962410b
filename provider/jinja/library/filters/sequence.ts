import {
  add,
  argumentError,
  arithmetic,
  type Builtin,
  builtin,
  checkSize,
  compare,
  contextual,
  Dict,
  DictView,
  equals,
  escapeValue,
  hasHtml,
  isSequence,
  iterate,
  joinMarkup,
  len,
  Markup,
  PyIterator,
  type Runtime,
  reverseText,
  sameKind,
  str,
  subscript,
  textOf,
  toIndex,
  toList,
  toText,
  truthy,
  tryIterate,
  typeError,
  typeName,
  Undefined,
  type Value,
} from "../../../python/index.js";
import { attributeGetter } from "./attribute.js";

export const sequenceFilters: Builtin[] = [
  builtin("default(value, default_value?, boolean?)", (value: Value, fallback: Value = "", boolean: Value = false) =>
    value instanceof Undefined || (truthy(boolean) && !truthy(value)) ? fallback : value,
  ),
  builtin("length(obj, /)", len),
  builtin("list(value)", toList),
  contextual("first(seq)", (runtime: Runtime, sequence: Value) => {
    for (const item of iterate(sequence)) return item;
    return runtime.undefined({ hint: "No first item, sequence was empty." });
  }),
  contextual("last(seq)", last),
  builtin("reverse(value)", reverse),
  contextual("join(value, d?, attribute?)", join),
  contextual("sum(iterable, attribute?, start?)", sum),
  builtin("batch(value, linecount, fill_with?)", (value: Value, size: Value, filler: Value = null) => {
    return new PyIterator(batch(value, size, filler));
  }),
  builtin("slice(value, slices, fill_with?)", (value: Value, count: Value, filler: Value = null) => {
    return new PyIterator(slice(value, count, filler));
  }),
  builtin("items(value)", (value: Value) => new PyIterator(items(value))),
  contextual("attr(obj, name)", (runtime: Runtime, owner: Value, name: Value) => {
    const found = runtime.findAttribute(owner, toText(name, "the attribute's name"));
    return found === undefined ? runtime.undefined({ owner, name }) : found;
  }),
];

function isReversible(value: Value): boolean {
  return isSequence(value) || value instanceof Dict || value instanceof DictView || value instanceof Undefined;
}

function last(runtime: Runtime, sequence: Value): Value {
  if (!isReversible(sequence)) throw typeError(`'${typeName(sequence)}' object is not reversible; add '| list' first`);
  if (len(sequence) === 0) return runtime.undefined({ hint: "No last item, sequence was empty." });
  return subscript(isSequence(sequence) ? sequence : toList(sequence), -1);
}

function reverse(value: Value): Value {
  const text = textOf(value);
  if (text !== undefined) return sameKind(value, reverseText(text));
  if (tryIterate(value) === undefined) throw argumentError("argument must be iterable");
  const reversed = toList(value).reverse();
  return isReversible(value) ? new PyIterator(reversed, "list_reverseiterator") : reversed;
}

function join(runtime: Runtime, value: Value, separator: Value = "", attribute: Value = null): Value {
  const given = Array.isArray(value) ? value : toList(value);
  const parts = attribute === null ? given : given.map(attributeGetter(runtime, attribute));
  if (runtime.autoescape && (separator instanceof Markup || parts.some(hasHtml))) {
    return joinMarkup(escapeValue(separator), parts);
  }
  const between = str(separator);
  let result = parts.length > 0 ? str(parts[0]) : "";
  for (let index = 1; index < parts.length; index++) result += between + str(parts[index]);
  return result;
}

function sum(runtime: Runtime, value: Value, attribute: Value = null, start: Value = 0): Value {
  const read = attributeGetter(runtime, attribute);
  const terms = iterate(value);
  if (textOf(start) !== undefined) throw typeError("sum can't add up text; use join instead");
  let total = start;
  for (const term of terms) total = add(total, read(term));
  return total;
}

function* batch(value: Value, size: Value, filler: Value): Generator<Value> {
  let row: Value[] = [];
  for (const item of iterate(value)) {
    if (equals(row.length, size)) {
      yield row;
      row = [];
    }
    row.push(item);
  }
  if (row.length === 0) return;
  const isShort = filler !== null && compare(row.length, size) < 0;
  yield isShort ? add(row, arithmetic("*", [filler], arithmetic("-", size, row.length))) : row;
}

function* slice(value: Value, slices: Value, filler: Value): Generator<Value> {
  const all = toList(value);
  const shortest = Number(arithmetic("//", all.length, slices));
  const count = toIndex(slices);
  checkSize(count, "items");
  for (let index = 0, start = 0; index < count; index++) {
    const isLong = index < all.length % count;
    const column = all.slice(start, start + shortest + Number(isLong));
    start += column.length;
    yield filler === null || isLong ? column : [...column, filler];
  }
}

function* items(value: Value): Generator<Value> {
  if (value instanceof Undefined) return;
  if (!(value instanceof Dict)) throw typeError("Can only get item pairs from a mapping.");
  yield* new DictView(value, "items").iterate();
}
