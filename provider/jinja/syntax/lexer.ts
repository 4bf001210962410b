import { repr } from "../../python/index.js";
import {
  EXPRESSION_TOKENS,
  type Opening,
  type Patterns,
  patternsFor,
  type Syntax,
  trailingSpaceStart,
} from "./patterns.js";
import type { Source } from "./source.js";

/** A piece of a template, under the name that Jinja2's lexer gives its type. */
export type Lexeme = [lineno: number, type: string, text: string];

/**
 * Cuts a template into lexemes, with whitespace control already applied. It stands in for nunjucks's lexer, which has
 * no line statements, no `+` sign, other number and string literals, and ends a tag at the `}}` of a nested dict.
 */
export function lex(source: Source, text: string, syntax: Syntax): Lexeme[] {
  const body = syntax.skipsFirstLine ? text.slice(text.indexOf("\n") + 1) : text;
  const unified = body.includes("\r") ? body.replace(/\r\n?/g, "\n") : body;
  const trimmed = !syntax.keepTrailingNewline && unified.endsWith("\n") ? unified.slice(0, -1) : unified;
  return new Lexer(source, trimmed, syntax).run();
}

/** The lexemes of an expression, and of an end to it. */
export function lexExpression(source: Source, syntax: Syntax): Lexeme[] {
  const lexemes = lex(source, `${syntax.variableStartString} ${source.text} ${syntax.variableEndString}`, syntax);
  const early = lexemes.slice(0, -1).find(([, type]) => type === "variable_end");
  if (early) throw source.syntaxError(`unexpected '${early[2]}' in an expression`, early[0]);
  return lexemes.slice(1);
}

const CLOSERS: Record<string, string | undefined> = { "(": ")", "[": "]", "{": "}" };

class Lexer {
  private readonly lexemes: Lexeme[] = [];
  private readonly patterns: Patterns;
  private position = 0;
  private lineno: number;
  private nextNewline: number;

  constructor(
    private readonly source: Source,
    private readonly text: string,
    private readonly syntax: Syntax,
  ) {
    this.patterns = patternsFor(syntax);
    this.lineno = syntax.skipsFirstLine ? 2 : 1;
    this.nextNewline = text.indexOf("\n");
  }

  run(): Lexeme[] {
    const { start, openings } = this.patterns;
    for (let tag = this.find(start); tag; tag = this.find(start)) {
      const group = tag.findIndex((sign, index) => index > 0 && sign !== undefined);
      const opening = openings[group - 1];
      this.takeData(tag.index, tag[group], opening !== "variable");
      this.take(`${opening}_begin`, tag[0].length);
      this.takeRestOf(opening);
    }
    this.takeData(this.text.length, "", false);
    return this.lexemes;
  }

  private takeRestOf(opening: Opening): void {
    if (opening === "linecomment") {
      const length = (this.nextNewline < 0 ? this.text.length : this.nextNewline) - this.position;
      if (length > 0) this.take("linecomment", length);
      this.take("linecomment_end", 0);
    } else if (opening === "comment" || opening === "raw") this.takeVerbatim(opening);
    else this.takeExpressions(opening);
  }

  private takeVerbatim(opening: "comment" | "raw"): void {
    // Jinja2 lets one be left open if nothing at all follows.
    if (this.position === this.text.length) return;
    const end = this.find(this.patterns[opening]);
    if (!end) this.fail(opening === "raw" ? "this 'raw' has no 'endraw'" : "this comment is never closed");
    if (opening === "raw") this.takeData(end.index, end[1], true);
    else if (end.index > this.position) this.take("comment", end.index - this.position);
    this.take(`${opening}_end`, end[0].length);
  }

  private takeExpressions(opening: "block" | "variable" | "linestatement"): void {
    const awaited: string[] = [];
    for (;;) {
      const endLength = awaited.length === 0 ? this.measure(this.patterns[opening]) : -1;
      if (endLength >= 0) {
        this.take(`${opening}_end`, endLength);
        return;
      }
      if (this.position === this.text.length) return;
      const lexeme = this.takeToken();
      const [, type, text] = lexeme;
      if (type === "string" && opening === "variable" && this.syntax.keepsBackslashes)
        lexeme[2] = text.replaceAll("\\", "\\\\");
      if (type !== "operator") continue;
      const closer = CLOSERS[text];
      if (closer) awaited.push(closer);
      else if (")]}".includes(text)) {
        const expected = awaited.pop();
        if (expected !== text) this.fail(`unexpected '${text}'${expected ? `, expected '${expected}'` : ""}`);
      }
    }
  }

  private takeToken(): Lexeme {
    for (const [type, pattern] of EXPRESSION_TOKENS) {
      const length = this.measure(pattern);
      if (length > 0) return this.take(type, length);
    }
    const [character] = this.text.slice(this.position, this.position + 2);
    this.fail(`'"`.includes(character) ? "this string is never closed" : `unexpected character ${repr(character)}`);
  }

  /** Takes the text up to a tag, less the whitespace that the tag's sign or `lstripBlocks` removes. */
  private takeData(end: number, sign: string, stripsIndentation: boolean): void {
    const data = this.text.slice(this.position, end);
    let length = data.length;
    if (sign === "-") length = trailingSpaceStart(data);
    else if (sign === "" && stripsIndentation && this.syntax.lstripBlocks) {
      const lineStart = data.lastIndexOf("\n") + 1;
      const startsLine = lineStart > 0 || this.position === 0 || this.text[this.position - 1] === "\n";
      if (startsLine && trailingSpaceStart(data) <= lineStart) length = lineStart;
    }
    if (length > 0) this.take("data", length);
    this.moveTo(end);
  }

  private take(type: string, length: number): Lexeme {
    const lexeme: Lexeme = [this.lineno, type, this.text.slice(this.position, this.position + length)];
    this.lexemes.push(lexeme);
    this.moveTo(this.position + length);
    return lexeme;
  }

  private moveTo(position: number): void {
    this.position = position;
    while (this.nextNewline >= 0 && this.nextNewline < position) {
      this.lineno++;
      this.nextNewline = this.text.indexOf("\n", this.nextNewline + 1);
    }
  }

  private find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text);
  }

  /** The length of what a sticky pattern matches here, or -1. */
  private measure(pattern: RegExp): number {
    pattern.lastIndex = this.position;
    return pattern.test(this.text) ? pattern.lastIndex - this.position : -1;
  }

  private fail(reason: string): never {
    throw this.source.syntaxError(reason, this.lineno);
  }
}
