import { lex, lexExpression } from "./lexer.js";
import type { Node, NodeOf } from "./nodes.js";
import type { Syntax } from "./patterns.js";
import type { Source } from "./source.js";
import { type Extension, StatementParser } from "./statements.js";
import { Tokens } from "./tokens.js";

/** The syntax tree of a template. */
export function parse(source: Source, syntax: Syntax, extensions: readonly Extension[]): NodeOf<"Root"> {
  const tokens = new Tokens(lex(source, preprocess(source, extensions), syntax), source, syntax.newlineSequence);
  return read(tokens, extensions, (parser) => parser.parseAsRoot());
}

export function preprocess({ text, name, filename }: Source, extensions: readonly Extension[]): string {
  return extensions.reduce((soFar, extension) => extension.preprocess?.(soFar, name, filename) ?? soFar, text);
}

/** The syntax tree of an expression that stands alone. */
export function parseExpression(source: Source, syntax: Syntax): Node {
  return read(new Tokens(lexExpression(source, syntax), source, syntax.newlineSequence), [], (parser) => {
    const expression = parser.parseInlineIf();
    parser.advanceAfterVariableEnd();
    return expression;
  });
}

function read<Tree>(tokens: Tokens, extensions: readonly Extension[], rule: (parser: StatementParser) => Tree): Tree {
  try {
    return rule(new StatementParser(tokens, extensions));
  } catch (error) {
    throw error instanceof RangeError ? tokens.source.blame(error, tokens.relative(0)?.lineno ?? 1) : error;
  }
}
