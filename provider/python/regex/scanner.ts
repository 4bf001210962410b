import { pythonError, unsupported } from "../errors.js";
import { repr } from "../values/text.js";

/** Reads a pattern or a replacement from left to right. */
export class Scanner {
  at = 0;

  constructor(private readonly text: string) {}

  get isDone(): boolean {
    return this.at >= this.text.length;
  }

  /** The next code point, or empty text at the end. */
  next(): string {
    const code = this.text.codePointAt(this.at);
    const character = code === undefined ? "" : String.fromCodePoint(code);
    this.at += character.length;
    return character;
  }

  sees(text: string): boolean {
    return this.text.startsWith(text, this.at);
  }

  skip(text: string): boolean {
    const isThere = this.sees(text);
    if (isThere) this.at += text.length;
    return isThere;
  }

  /** Consumes what a sticky pattern matches here. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** Raises the error that Python's `re` raises too. */
  fail(reason: string): never {
    throw pythonError("PatternError", `${reason} at position ${this.at} of the regular expression ${repr(this.text)}`);
  }

  /** Raises for what Python accepts and JavaScript's engine would match differently. */
  refuse(feature: string): never {
    throw unsupported(`in the regular expression ${repr(this.text)}, ${feature}`);
  }
}

const CONTROLS = new Map(Array.from("abfnrtv\\", (letter, index) => [letter, "\x07\b\f\n\r\t\v\\"[index]]));

/** After a backslash, reads the escapes that patterns and replacements share: `\n`, `\0` and `\101`. */
export function readCommonEscape(scanner: Scanner, octal = /0[0-7]{0,2}|[0-7]{3}/y): string | undefined {
  const digits = scanner.take(octal);
  if (digits) {
    const code = Number.parseInt(digits[0], 8);
    return code > 0xff ? scanner.fail("octal escape outside of range 0-0o377") : String.fromCharCode(code);
  }
  return CONTROLS.get(scanner.take(/[abfnrtv\\]/y)?.[0] ?? "");
}
