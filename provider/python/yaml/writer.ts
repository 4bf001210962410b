/** Writes the text of dumped YAML: indentation, and scalars in each style. */

import { countCodePoints, escapeCodePoint } from "../values/text.js";

/** The line breaks of YAML 1.1 that may be written as they are. */
const BREAK = /[\n\u2028\u2029]/;
const ESCAPES = new Map(
  Array.from('\0\x07\b\t\n\v\f\r\x1b"\\\x85\u2028\u2029', (character, index) => [character, '0abtnvfre"\\NLP'[index]]),
);

/** The characters that only double quotes can hold. */
export const UNPRINTABLE = /[^\n -~\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/;

/** Lays out YAML text: it knows the column, and folds scalars that pass the width. */
export class Writer {
  text = "";
  column = 0;
  /** The indentation of the node being written; -1 outside of any. */
  indent = -1;
  /** Whether the line holds only indentation so far. The indicators of block collections count as that. */
  isAtMargin = true;
  /** Whether a scalar that keeps its last blank lines came last, so that `...` must end it. */
  isOpenEnded = false;
  private isAfterSpace = true;

  constructor(
    readonly step: number,
    private readonly width: number,
  ) {}

  get isPastWidth(): boolean {
    return this.column > this.width;
  }

  /** Moves to the indentation, on a new line unless this one is still empty. */
  startLine(): void {
    const indent = Math.max(this.indent, 0);
    if (!this.isAtMargin || this.column > indent || (this.column === indent && !this.isAfterSpace)) this.endLine();
    this.put(" ".repeat(indent - this.column));
    this.isAtMargin = true;
    this.isAfterSpace = true;
  }

  /** Writes text directly after what came before. */
  attach(text: string): void {
    this.put(text);
    this.isAtMargin = false;
    this.isAfterSpace = false;
  }

  /** Writes text with a space before it, if there is none yet. */
  word(text: string): void {
    this.attach(this.isAfterSpace ? text : ` ${text}`);
  }

  openBracket(bracket: string): void {
    this.word(bracket);
    this.isAfterSpace = true;
  }

  /** Writes the `-`, `?` or `:` of a block collection, after which another may start on the same line. */
  bullet(indicator: string): void {
    this.startLine();
    this.word(indicator);
    this.isAtMargin = true;
  }

  plain(text: string, mayFold: boolean): void {
    if (text !== "") this.word("");
    this.fold(text, mayFold);
    this.attach("");
  }

  singleQuoted(text: string, mayFold: boolean): void {
    this.word("'");
    for (const [index, part] of text
      .replaceAll("'", "''")
      .split(/([\n\u2028\u2029]+)/)
      .entries()) {
      if (index % 2 === 0) this.fold(part, mayFold);
      else {
        this.endLine(part[0] === "\n" ? `\n${part}` : part);
        this.startLine();
      }
    }
    this.attach("'");
  }

  doubleQuoted(text: string, mayFold: boolean): void {
    this.word('"');
    const characters = Array.from(text);
    for (const [at, character] of characters.entries()) {
      const isInner = at > 0 && at < characters.length - 1;
      if (character === " " && mayFold && isInner && characters[at - 1] !== " " && this.isPastWidth) {
        this.startLine();
        this.attach(characters[at + 1] === " " ? "\\" : "");
      } else this.attach(escapeCharacter(character));
    }
    this.attach('"');
  }

  /** Writes a `|` or `>` scalar. */
  block(text: string, indicator: string): void {
    const endsInBreak = BREAK.test(text.slice(-1));
    this.isOpenEnded = endsInBreak && (text.length === 1 || BREAK.test(text.slice(-2, -1)));
    const indentation = text[0] === " " || BREAK.test(text[0]) ? this.step : "";
    this.word(`${indicator}${indentation}${this.isOpenEnded ? "+" : endsInBreak ? "" : "-"}`);
    this.endLine();
    const parts = text.split(/([\n\u2028\u2029]+)/);
    for (const [index, part] of parts.entries()) {
      if (index % 2 === 1) {
        const wouldFold = indicator === ">" && /^[^ ]/.test(parts[index - 1]) && /^[^ ]/.test(parts[index + 1]);
        this.endLine(wouldFold && part[0] === "\n" ? `\n${part}` : part);
      } else if (part !== "") {
        this.startLine();
        if (indicator === ">") this.fold(part, true, /(?<=.)( )(?! )/);
        else this.attach(part);
      }
    }
  }

  /** Writes one line of text, breaking it at the first lone space past the width. */
  private fold(text: string, mayFold: boolean, gap = /(?<=[^ ])( )(?=[^ ])/): void {
    for (const [index, part] of (mayFold ? text.split(gap) : [text]).entries()) {
      if (index % 2 === 1 && this.isPastWidth) this.startLine();
      else if (part !== "") this.attach(part);
    }
  }

  private put(text: string): void {
    this.text += text;
    this.column += countCodePoints(text);
  }

  private endLine(breaks = "\n"): void {
    this.text += breaks;
    this.column = 0;
    this.isAtMargin = true;
    this.isAfterSpace = true;
  }
}

function escapeCharacter(character: string): string {
  const letter = ESCAPES.get(character);
  if (letter) return `\\${letter}`;
  if (!UNPRINTABLE.test(character)) return character;
  return escapeCodePoint(character).replace(/[a-f]/g, (digit) => digit.toUpperCase());
}
