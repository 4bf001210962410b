/** The classes of nunjucks that we extend. It publishes no types for them, so these list what we rely on. */
import type { Body, Node, NodeOf } from "./nodes.js";

/** A token as nunjucks's parser reads it. */
export interface Token {
  type: string;
  value: string;
  lineno: number;
  colno: number;
}

interface TokenSource {
  nextToken(): Token | null;
}

declare class StockParser<Tokens extends TokenSource> {
  constructor(tokens: Tokens);
  tokens: Tokens;
  /** The tags that end the body being parsed. */
  breakOnBlocks: string[] | null;
  nextToken(): Token;
  /** `null` at the end of the template, which cannot come inside a tag. */
  peekToken(): Token;
  skip(type: string): boolean;
  skipValue(type: string, value: string): boolean;
  skipSymbol(name: string): boolean;
  expect(type: string): Token;
  error(message: string, lineno?: number): Error;
  fail(message: string, lineno?: number): never;
  advanceAfterBlockEnd(tag?: string): Token;
  advanceAfterVariableEnd(): void;
  parseAsRoot(): NodeOf<"Root">;
  parseUntilBlocks(...tags: string[]): Body;
  parseStatement(): Node | null;
  parseSignature(tolerant?: boolean | null, noParentheses?: boolean): NodeOf<"NodeList">;
  parseWithContext(): boolean | null;
  parseExpression(): Node;
  parseInlineIf(): Node;
  /** Goes down through `and` and `not` to `parseIn`. */
  parseOr(): Node;
  parseIn(): Node;
  parsePow(): Node;
  parseUnary(noFilters?: boolean): Node;
  parsePrimary(): Node;
  parsePostfix(node: Node): Node;
  parseFilter(node: Node): Node;
  parseFilterName(): NodeOf<"Symbol">;
}

declare class StockCompiler {
  constructor();
  codebuf: string[];
  /** The variable that output is added to. */
  buffer: string | null;
  _emit(code: string): void;
  _tmpid(): string;
  _pushBuffer(): string;
  _popBuffer(): void;
  _compileAggregate(node: Node, frame: undefined, open?: string, close?: string): void;
  /** Calls the method named `compile` and the node's `typename`. */
  compile(node: Node): void;
  compileLiteral(node: NodeOf<"Literal" | "TemplateData">): void;
  getCode(): string;
}

declare class StockFrame<Variable> {
  constructor(parent?: StockFrame<Variable>);
  variables: Record<string, Variable>;
  set(name: string, variable: Variable): void;
  get(name: string): Variable | null;
  lookup(name: string): Variable | undefined;
}

export const Parser: typeof StockParser = require("nunjucks/src/parser").Parser;
export const Compiler: typeof StockCompiler = require("nunjucks/src/compiler").Compiler;
export const Frame: typeof StockFrame = require("nunjucks/src/runtime").Frame;
/** The names of token types, such as `TOKEN_BLOCK_END`, which an extension's `parse` receives. */
export const tokenTypes: Readonly<Record<string, string>> = require("nunjucks/src/lexer");
