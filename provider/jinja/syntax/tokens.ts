/** Joins our lexer to nunjucks's parser. */

import { escapeCodePoint } from "../../python/index.js";
import type { Lexeme } from "./lexer.js";
import type { Token } from "./nunjucks.js";
import type { Source } from "./source.js";

const TYPES = new Map([
  ["data", "data"],
  ["name", "symbol"],
  ["string", "string"],
  ["integer", "int"],
  ["float", "float"],
  ["operator", "operator"],
  ["block_begin", "block-start"],
  ["block_end", "block-end"],
  ["linestatement_begin", "block-start"],
  ["linestatement_end", "block-end"],
  ["variable_begin", "variable-start"],
  ["variable_end", "variable-end"],
]);

const PUNCTUATION = new Map([
  ["(", "left-paren"],
  [")", "right-paren"],
  ["[", "left-bracket"],
  ["]", "right-bracket"],
  ["{", "left-curly"],
  ["}", "right-curly"],
  [",", "comma"],
  [":", "colon"],
  ["~", "tilde"],
  ["|", "pipe"],
]);

const DESCRIPTIONS = new Map([
  ["symbol", "a name"],
  ["string", "a string"],
  ["block-end", "the end of the statement"],
  ["variable-end", "the end of the expression"],
  ...Array.from(PUNCTUATION, ([text, type]): [string, string] => [type, `'${text}'`]),
]);

export function describeType(type: string): string {
  return DESCRIPTIONS.get(type) ?? type;
}

export function describeToken({ type, value }: Token): string {
  return type === "string" || value === "" ? describeType(type) : `'${value}'`;
}

/** Hands lexemes to nunjucks's parser as the tokens that it expects. */
export class Tokens {
  /** The parser looks in delimiters for a `-`. The lexer has acted on those, so the parser is shown empty ones. */
  readonly tags = { VARIABLE_START: "", VARIABLE_END: "" };
  private readonly tokens: Token[] = [];
  private index = 0;

  constructor(
    lexemes: Lexeme[],
    readonly source: Source,
    private readonly newline: string,
  ) {
    for (const [lineno, name, text] of lexemes) {
      const type = (name === "operator" && PUNCTUATION.get(text)) || TYPES.get(name);
      if (type) this.tokens.push({ type, value: this.valueOf(type, text, lineno), lineno, colno: 0 });
    }
  }

  get lastLine(): number {
    return this.tokens.at(-1)?.lineno ?? 1;
  }

  nextToken(): Token | null {
    if (this.index < this.tokens.length) return this.tokens[this.index++];
    const last = this.tokens.at(-1)?.type ?? "data";
    if (last === "data" || last.endsWith("-end")) return null;
    throw this.source.syntaxError("unexpected end of template: a tag is never closed", this.lastLine);
  }

  /** The token so many places from the one handed out last. */
  relative(offset: number): Token | undefined {
    return this.tokens[this.index - 1 + offset];
  }

  private valueOf(type: string, text: string, lineno: number): string {
    if (type.endsWith("-start") || type.endsWith("-end")) return "";
    if (type !== "data" && type !== "string") return text;
    const converted = this.newline === "\n" ? text : text.replaceAll("\n", this.newline);
    if (type === "data") return converted;
    return converted.slice(1, -1).replace(ESCAPE, (sequence) => this.unescape(sequence, lineno));
  }

  private unescape(sequence: string, lineno: number): string {
    const letter = sequence[1];
    if (letter >= "0" && letter <= "7") return String.fromCodePoint(Number.parseInt(sequence.slice(1), 8));
    if (letter === "N") throw this.source.syntaxError("the escape \\N{name} is not supported; use \\u", lineno);
    if ("xuU".includes(letter)) {
      const codePoint = Number.parseInt(sequence.slice(2), 16);
      if (codePoint <= 0x10ffff) return String.fromCodePoint(codePoint);
      throw this.source.syntaxError(`malformed \\${letter} escape; write \\\\ for a backslash`, lineno);
    }
    // Jinja2 spells such a character as an escape before it decodes the string, and the backslash before it spoils that.
    if (letter > "\x7f") return escapeCodePoint(sequence.slice(1));
    return SIMPLE_ESCAPES[letter] ?? sequence;
  }
}

const ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/gsu;

const SIMPLE_ESCAPES: Record<string, string | undefined> = {
  "\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
