import { pythonError } from "../errors.js";
import { Dict } from "../values/dict.js";
import { float, int } from "../values/numbers.js";
import type { Value } from "../values/object.js";

const SPACE = /[ \t\n\r]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|NaN|-?Infinity/y;
const WORD = /null|true|false/y;
const TEXT = /"[^"\\]*(?:\\.[^"\\]*)*"/y;

/** Python's `json.loads`. Unlike `JSON.parse` it keeps the order of keys, exact ints, and floats such as 1.0. */
export function readJson(text: string): Value {
  const reader = new JsonReader(text);
  const value = reader.read();
  reader.expect("");
  return value;
}

class JsonReader {
  private at = 0;

  constructor(private readonly text: string) {}

  read(): Value {
    if (this.skip("[")) {
      const list: Value[] = [];
      this.readItems("]", () => list.push(this.read()));
      return list;
    }
    if (this.skip("{")) {
      const dict = new Dict();
      this.readItems("}", () => {
        const key = this.readText("a key in double quotes");
        this.expect(":");
        dict.set(key, this.read());
      });
      return dict;
    }
    const number = this.take(NUMBER);
    if (number) return /^-?\d+$/.test(number) ? int(BigInt(number)) : float(Number(number));
    const word = this.take(WORD);
    return word ? JSON.parse(word) : this.readText("a value");
  }

  /** The empty text stands for the end. */
  expect(character: string): void {
    if (!this.skip(character)) this.fail(character ? `'${character}'` : "the end");
  }

  private readItems(close: string, readItem: () => unknown): void {
    if (this.skip(close)) return;
    do readItem();
    while (this.skip(","));
    this.expect(close);
  }

  private readText(expected: string): string {
    this.take(SPACE);
    try {
      return JSON.parse(this.take(TEXT));
    } catch {
      return this.fail(expected);
    }
  }

  private skip(character: string): boolean {
    this.take(SPACE);
    if (this.text.charAt(this.at) !== character) return false;
    this.at++;
    return true;
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? "";
    this.at += found.length;
    return found;
  }

  private fail(expected: string): never {
    throw pythonError("JSONDecodeError", `invalid JSON: expected ${expected} at character ${this.at + 1}`);
  }
}
