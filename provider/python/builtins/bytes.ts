import { pythonError, unsupported } from "../errors.js";
import { toIndex } from "../values/numbers.js";
import { type BinaryOperator, COMPOUND_KEY, PyObject, type Value } from "../values/object.js";
import { position, sliceBounds } from "../values/sequences.js";
import { escapeCodePoint, repr } from "../values/text.js";

/** Python's bytes: what `str.encode` and YAML's `!!binary` give. */
export class Bytes extends PyObject {
  constructor(readonly data: Buffer) {
    super();
  }

  get typeName(): string {
    return "bytes";
  }

  override repr(): string {
    return `b${repr(this.data.toString("latin1")).replace(/[\x80-\xff]/g, escapeCodePoint)}`;
  }

  override length(): number {
    return this.data.length;
  }

  override iterate(): Iterable<Value> {
    return this.data;
  }

  override contains(item: Value): boolean {
    return item instanceof Bytes ? this.data.includes(item.data) : [...this.data].includes(toIndex(item));
  }

  override getItem(key: Value): Value | undefined {
    const index = position(key, this.data.length);
    return index === undefined ? undefined : this.data[index];
  }

  override slice(start: Value, stop: Value, step: Value): Bytes {
    const [from, to, by] = sliceBounds(this.data.length, start, stop, step);
    const length = Math.max(0, Math.ceil((to - from) / by));
    return new Bytes(Buffer.from(Array.from({ length }, (_, index) => this.data[from + index * by])));
  }

  override equals(other: Value): boolean {
    return this.compare(other) === 0;
  }

  override compare(other: Value): number | undefined {
    return other instanceof Bytes ? this.data.compare(other.data) : undefined;
  }

  override hashKey(): string {
    return `${COMPOUND_KEY}bytes ${this.data.toString("latin1")}`;
  }

  override operate(operator: BinaryOperator, other: Value): Value | undefined {
    return operator === "+" && other instanceof Bytes ? new Bytes(Buffer.concat([this.data, other.data])) : undefined;
  }

  override toJs(): Buffer {
    return this.data;
  }
}

type Codec = "utf-8" | "ascii" | "latin-1" | "utf-16-le" | "utf-16-be" | "utf-16";

const CODECS = new Map<string, Codec>([
  ["utf8", "utf-8"],
  ["ascii", "ascii"],
  ["usascii", "ascii"],
  ["latin1", "latin-1"],
  ["iso88591", "latin-1"],
  ["utf16le", "utf-16-le"],
  ["utf16be", "utf-16-be"],
  ["utf16", "utf-16"],
]);

/** `str.encode`. */
export function encode(text: string, encoding = "utf-8", errors = "strict"): Buffer {
  const codec = findCodec(encoding);
  const foreign = codec === "ascii" ? /[^\0-\x7f]/gu : codec === "latin-1" ? /[^\0-\xff]/gu : /[\ud800-\udfff]/gu;
  const clean = text.replace(foreign, (character) => substitute(character, codec, errors));
  if (!codec.startsWith("utf-16")) return Buffer.from(clean, codec === "utf-8" ? "utf8" : "latin1");
  const data = Buffer.from(codec === "utf-16" ? `\ufeff${clean}` : clean, "utf16le");
  return codec === "utf-16-be" ? data.swap16() : data;
}

/** What an error handler of Python's puts for a character that an encoding lacks. */
export function substitute(character: string, codec: string, errors: string): string {
  if (errors === "strict") throw pythonError("UnicodeEncodeError", `the text has a character that ${codec} lacks`);
  if (errors === "backslashreplace") return escapeCodePoint(character);
  if (errors === "xmlcharrefreplace") return `&#${character.codePointAt(0)};`;
  if (errors === "ignore" || errors === "replace") return errors === "ignore" ? "" : "?";
  throw unsupported(`the error handler ${repr(errors)}`);
}

/** `bytes.decode`. */
export function decode(data: Buffer, encoding = "utf-8", errors = "strict"): string {
  const codec = findCodec(encoding);
  if (codec === "latin-1") return data.toString("latin1");
  const text = decodeStrictly(data, codec);
  if (text !== undefined) return text;
  if (errors === "strict") throw pythonError("UnicodeDecodeError", `the bytes are not text in ${codec}`);
  if (errors === "replace" && codec === "utf-8") return data.toString("utf8");
  if (codec !== "ascii" || (errors !== "ignore" && errors !== "replace")) {
    throw unsupported(`the error handler ${repr(errors)} for ${codec}`);
  }
  return data.toString("latin1").replace(/[\x80-\xff]/g, errors === "ignore" ? "" : "\ufffd");
}

function decodeStrictly(data: Buffer, codec: Codec): string | undefined {
  if (codec === "ascii") return data.every((byte) => byte < 0x80) ? data.toString("latin1") : undefined;
  const isBigEndian = codec === "utf-16-be" || (codec === "utf-16" && data[0] === 0xfe && data[1] === 0xff);
  const label = codec === "utf-8" ? codec : isBigEndian ? "utf-16be" : "utf-16le";
  try {
    return new TextDecoder(label, { fatal: true, ignoreBOM: codec !== "utf-16" }).decode(data);
  } catch {
    return undefined;
  }
}

function findCodec(encoding: string): Codec {
  const codec = CODECS.get(encoding.toLowerCase().replace(/[-_ ]/g, ""));
  if (codec) return codec;
  throw pythonError("LookupError", `the encoding ${repr(encoding)} is not supported; use utf-8, utf-16 or latin-1`);
}
