// The look-ups that only rearrange their terms. Most of Ansible's `with_` loops are one of these.

import {
  checkSize,
  Dict,
  isList,
  len,
  percentFormat,
  repr,
  str,
  strip,
  toList,
  tuple,
  typeError,
  typeName,
  unsupported,
  type Value,
  valueError,
} from "../../../python/index.js";
import type { LookUp } from "./types.js";

const SEQUENCE_KEYS = ["start", "end", "stride", "count", "format"];

export const listLookUps: Record<string, LookUp> = {
  list: { run: (terms) => terms },
  items: { run: spread },
  flattened: { run: flatten },
  indexed_items: { run: (terms) => spread(terms).map((item, index) => tuple([index, item])) },
  dict: { run: (terms) => terms.flatMap(pairsOf) },
  nested: { run: combinations },
  together: { run: sideBySide },
  subelements: { run: subelements },
  sequence: {
    options: SEQUENCE_KEYS,
    run: (terms, options) => (terms.length > 0 ? terms : [""]).flatMap((term) => sequence(str(term), options)),
  },
};

function spread(terms: Value[]): Value[] {
  return terms.flatMap((term) => (Array.isArray(term) ? [...term] : [term]));
}

/** The text `None` or `null` ends the list that it is in, and text loses the space around it. */
function flatten(terms: Value[]): Value[] {
  const items: Value[] = [];
  for (let term of terms) {
    while (isList(term) && term.length === 1) term = term[0];
    if (term === "None" || term === "null") break;
    if (isList(term)) for (const item of flatten(term)) items.push(item);
    else items.push(typeof term === "string" ? strip(term) : term);
  }
  return items;
}

function pairsOf(term: Value): Dict[] {
  if (!(term instanceof Dict)) throw typeError(`the look-up 'dict' needs a map, not '${typeName(term)}'`);
  return term.entries().map(([key, value]) => new Dict(Object.entries({ key, value })));
}

function combinations(terms: Value[]): Value[] {
  if (terms.length === 0) throw valueError("the look-up 'nested' needs at least one list");
  const [first, ...others] = terms.map(toList);
  const extend = (rows: Value[], items: Value[]): Value[] => {
    checkSize(rows.length * items.length, "items");
    return rows.flatMap((row) => items.map((item) => spread([row, item])));
  };
  return others.reduce(extend, first).map((row) => spread(toList(row)));
}

function sideBySide(terms: Value[]): Value[] {
  if (terms.length === 0) throw valueError("the look-up 'together' needs at least one list");
  const lists = terms.map(toList);
  const length = Math.max(...lists.map(len));
  return Array.from({ length }, (_, index) => spread(lists.map((list) => list[index] ?? null)));
}

/** Each parent comes without the list that its children are from. */
function subelements([parents, path, flags = new Dict(), ...more]: Value[]): Value[] {
  if (
    !(isList(parents) || parents instanceof Dict) ||
    typeof path !== "string" ||
    !(flags instanceof Dict) ||
    more.length > 0
  )
    throw typeError("the look-up 'subelements' takes a list or a map, a key, and perhaps a map with skip_missing");
  const isSkipped = (map: Dict): boolean => map.has("skipped") && map.get("skipped") !== false;
  if (parents instanceof Dict && isSkipped(parents)) return [];
  const skipsMissing = /^(?:true|yes|y|on|t|1)$/i.test(str(flags.get("skip_missing") ?? false));
  const keys = path.split(".");
  return (isList(parents) ? [...parents] : parents.values()).flatMap((original) => {
    if (!(original instanceof Dict))
      throw typeError(`the look-up 'subelements' needs maps, not '${typeName(original)}'`);
    if (isSkipped(original)) return [];
    const holder = keys
      .slice(0, -1)
      .reduce<Value | undefined>((map, key) => (map instanceof Dict ? map.get(key) : undefined), original);
    const last = keys[keys.length - 1];
    const children = holder instanceof Dict ? holder.get(last) : undefined;
    if (children === undefined && skipsMissing) return [];
    if (!isList(children)) throw valueError(`an item has no list under ${repr(path)}`);
    (holder as Dict).delete(last);
    return [...children].map((child) => tuple([original, child]));
  });
}

/** `[start-]end[/stride][:format]`, or words such as `start=1 end=5`. */
function sequence(term: string, options: ReadonlyMap<string, Value>): Value[] {
  const short = /^(?:(?<start>\d+)-)?(?<end>\d+)(?:\/(?<stride>\d+))?(?::(?<format>.+))?$/.exec(term)?.groups;
  const given = new Map(options);
  for (const [key, value] of short
    ? Object.entries(short)
    : (term.match(/\S+/g) ?? []).map((word) => word.split(/=(.*)/))) {
    if (!SEQUENCE_KEYS.includes(key) || /['"\\]/.test(value ?? "")) throw unsupported(`the sequence ${repr(term)}`);
    if (value !== undefined) given.set(key, value);
  }
  const [start = 1, end, stride = 1, count] = SEQUENCE_KEYS.slice(0, 4).map((key) => {
    const text = given.has(key) ? str(given.get(key) ?? null) : undefined;
    if (text === undefined || /^-?\d{1,15}$/.test(text)) return text === undefined ? undefined : Number(text);
    throw valueError(`the ${key} of a sequence must be a whole number`);
  });
  if ((end === undefined) === (count === undefined)) throw valueError("a sequence needs either 'end' or 'count'");
  if (count === 0 || stride === 0) return [];
  const last = end ?? start + Number(count) * stride - 1;
  if (Math.sign(last - start) === -Math.sign(stride))
    throw valueError("the stride of a sequence leads away from its end");
  const format = str(given.get("format") ?? "%d");
  if (format.split("%").length !== 2) throw valueError("the format of a sequence needs exactly one %");
  const length = Math.floor((last - start) / stride) + 1;
  checkSize(length, "items");
  return Array.from({ length }, (_, index) => percentFormat(format, start + index * stride));
}
