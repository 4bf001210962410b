// Python's `ast.literal_eval`, by which Ansible gives an INI value its type.

import { Dict, float, int, type Value } from "../python/index.js";

const DIGITS = String.raw`\d(?:_?\d)*`;
const FLOAT = String.raw`(?:${DIGITS}\.(?:${DIGITS})?|\.${DIGITS}|${DIGITS}(?=e))(?:e[+-]?${DIGITS})?`;
const INTEGER = String.raw`0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|[1-9](?:_?\d)*|0(?:_?0)*`;
const NUMBER = new RegExp(String.raw`([+-]?)\s*(?:(${FLOAT})|(${INTEGER}))(?![\w.])`, "iy");
const STRING = /(br|rb|[bru])?('''|"""|'|")((?:\\.|[^\\])*?)\2/iy;
const CONSTANT = /(?:True|False|None)\b/y;
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(.))/g;
const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const MOST_DEPTH = 100;

/** An INI value as Ansible types it: a Python literal if the whole of it is one, with tuples and sets as lists. */
export function parseLiteral(text: string): Value {
  try {
    return new LiteralReader(text).readAll();
  } catch (error) {
    if (error instanceof SyntaxError) return text;
    throw error;
  }
}

class LiteralReader {
  #position = 0;
  #depth = 0;

  constructor(private readonly text: string) {}

  readAll(): Value {
    const end = /(?:#.*)?$/y;
    if (this.#take(end)) throw new SyntaxError();
    return this.#bareTuple(end);
  }

  #value(): Value {
    const number = this.#take(NUMBER);
    if (number) return toNumber(number);
    const constant = this.#take(CONSTANT);
    if (constant) return constant[0] === "None" ? null : constant[0] === "True";
    const bracket = this.#take(/[[({]/y);
    return bracket ? this.#container(bracket[0]) : this.#strings();
  }

  #container(bracket: string): Value {
    if (++this.#depth > MOST_DEPTH) throw new SyntaxError();
    const value =
      bracket === "[" ? this.#items(/\]/y).items : bracket === "(" ? this.#bareTuple(/\)/y) : this.#braces();
    this.#depth--;
    return value;
  }

  #bareTuple(end: RegExp): Value {
    const { items, comma } = this.#items(end);
    return items.length === 1 && !comma ? items[0] : items;
  }

  #braces(): Value {
    const dict = new Dict();
    const { items } = this.#items(/\}/y, () => {
      const key = this.#value();
      if (Array.isArray(key) || key instanceof Dict) throw new SyntaxError();
      if (!this.#take(/:/y)) return key;
      return dict.set(key, this.#value());
    });
    if (items.every((item) => item === dict)) return dict;
    if (dict.size > 0) throw new SyntaxError();
    return [...new Set(items)];
  }

  #items(end: RegExp, readItem = (): Value => this.#value()): { items: Value[]; comma: boolean } {
    const items: Value[] = [];
    let comma = false;
    while (!this.#take(end)) {
      if (items.length > 0 && !comma) throw new SyntaxError();
      items.push(readItem());
      comma = this.#take(/,/y) !== null;
    }
    return { items, comma };
  }

  #strings(): string {
    const parts: string[] = [];
    for (let match = this.#take(STRING); match; match = this.#take(STRING)) {
      parts.push(/r/i.test(match[1] ?? "") ? match[3] : decodeEscapes(match[3]));
    }
    if (parts.length === 0) throw new SyntaxError();
    return parts.join("");
  }

  #take(token: RegExp): RegExpExecArray | null {
    while (/[ \t]/.test(this.text.charAt(this.#position))) this.#position++;
    token.lastIndex = this.#position;
    const match = token.exec(this.text);
    if (match) this.#position = token.lastIndex;
    return match;
  }
}

function toNumber([, sign, fraction, whole]: RegExpExecArray): Value {
  const digits = (fraction ?? whole).replaceAll("_", "");
  return fraction ? float(Number(sign + digits)) : int(sign === "-" ? -BigInt(digits) : BigInt(digits));
}

function decodeEscapes(text: string): string {
  return text.replace(ESCAPE, (whole, octal?: string, byte?: string, short?: string, long?: string, other = "") => {
    const code = octal ? Number.parseInt(octal, 8) : Number.parseInt(byte ?? short ?? long ?? "", 16);
    if (code <= 0x10ffff) return String.fromCodePoint(code);
    if (long || /[xuUN]/.test(other)) throw new SyntaxError();
    return /['"\\]/.test(other) ? other : (ESCAPES[other] ?? whole);
  });
}
