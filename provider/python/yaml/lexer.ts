/** Bends the lexer of the `yaml` package, which follows YAML 1.2 and has no options, to what PyYAML accepts. */

import type * as Yaml from "yaml";

/** Stands where a directive ends a document that has no `...`. */
export const END_OF_DOCUMENT = Symbol("end of document");

type LexerStep = (this: LexerInternals, ...parameters: unknown[]) => Generator<string, unknown>;

interface LexerInternals {
  buffer: string;
  pos: number;
  indentNext: number;
  flowLevel: number;
  flowKey: boolean;
  parseQuotedScalar: LexerStep;
  parseFlowCollection: LexerStep;
  parseLineStart: LexerStep;
  pushUntil: LexerStep;
  pushCount: LexerStep;
}

const DIRECTIVES = /%.*\n(?:(?:%.*| *(?:#.*)?)\n)*---(?!\S)/y;
const DOCUMENT_END = /\.\.\.(?!\S)/y;
const DASH_AS_TEXT = /-[,\]}]/y;
const NAME_AS_KEY = /[*&][\w-]+(?=:(?!\S))/y;
const NAME_AS_FLOW_KEY = /[*&][\w-]+(?=:)/y;

export function* lexAsPyYaml({ Lexer, CST }: typeof Yaml, text: string): Generator<string | typeof END_OF_DOCUMENT> {
  const lexer = new Lexer();
  const state = lexer as unknown as LexerInternals;
  state.parseQuotedScalar = withoutIndentation(state.parseQuotedScalar);
  state.parseFlowCollection = withoutIndentation(state.parseFlowCollection);
  state.pushUntil = endingNamesAtColon(state.pushUntil);
  if (text.includes("\n%")) state.parseLineStart = noticingDirectives(state.parseLineStart);
  let isScalar = false;
  let hasEnded = false;
  let surplus = 0;
  for (const lexeme of lexer.lex(text)) {
    if (surplus-- > 0) continue;
    if (isScalar) yield lexeme;
    else if (lexeme === CST.DOCUMENT) {
      hasEnded &&= lookingAt(state, DOCUMENT_END) !== undefined;
      if (!hasEnded) yield lexeme;
    } else if (lexeme === "...") {
      // A repeated end starts no document. A comment of its length keeps the offsets true.
      yield hasEnded ? "#.." : lexeme;
      hasEnded = true;
    } else {
      if (lexeme[0] === "%") yield END_OF_DOCUMENT;
      const dash = lexeme === "-" && state.flowLevel > 0 ? lookingAt(state, DASH_AS_TEXT) : undefined;
      if (dash) yield CST.SCALAR;
      // Having taken the dash for an item's, the lexer finds an empty scalar before the comma.
      if (dash === "-,") surplus = 2;
      yield lexeme;
    }
    isScalar = !isScalar && lexeme === CST.SCALAR;
  }
}

/** The later lines of quoted text and of `[…]` or `{…}` may start at any column, and real files rely on it. */
function withoutIndentation(step: LexerStep): LexerStep {
  return function* (this: LexerInternals) {
    const required = this.indentNext;
    this.indentNext = 0;
    const next = yield* step.call(this);
    this.indentNext = required;
    return next;
  };
}

/** In `*alias: value`, YAML 1.2 takes the colon for a part of the name. */
function endingNamesAtColon(step: LexerStep): LexerStep {
  return function (this: LexerInternals, test) {
    const name = lookingAt(this, this.flowLevel > 0 ? NAME_AS_FLOW_KEY : NAME_AS_KEY);
    if (name === undefined) return step.call(this, test);
    this.flowKey = true;
    return this.pushCount(name.length);
  };
}

function noticingDirectives(step: LexerStep): LexerStep {
  return function* (this: LexerInternals) {
    return lookingAt(this, DIRECTIVES) ? "stream" : yield* step.call(this);
  };
}

function lookingAt({ buffer, pos }: LexerInternals, pattern: RegExp): string | undefined {
  pattern.lastIndex = pos;
  return pattern.exec(buffer)?.[0];
}
