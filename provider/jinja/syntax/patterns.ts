/** The regular expressions by which the lexer cuts a template, for any choice of delimiters. */

import { WHITESPACE } from "../../python/index.js";

/** The options that decide how a template is cut into tokens. `Options` describes each. */
export interface Syntax {
  blockStartString: string;
  blockEndString: string;
  variableStartString: string;
  variableEndString: string;
  commentStartString: string;
  commentEndString: string;
  lineStatementPrefix: string | null;
  lineCommentPrefix: string | null;
  trimBlocks: boolean;
  lstripBlocks: boolean;
  newlineSequence: "\n" | "\r\n" | "\r";
  keepTrailingNewline: boolean;
  /** For Ansible: the first line is a `#jinja2:` header, and no part of the template. */
  skipsFirstLine?: boolean;
  /** For Ansible: in a string between the delimiters of a variable, a backslash escapes nothing. */
  keepsBackslashes?: boolean;
}

export type Opening = "raw" | "variable" | "linestatement" | "linecomment" | "comment" | "block";

export interface Patterns {
  /** Finds the next tag. Group `n + 1` holds the sign, `-`, `+` or nothing, of a tag of kind `openings[n]`. */
  start: RegExp;
  openings: Opening[];
  /** These three match only where they are put; the other two search. */
  block: RegExp;
  variable: RegExp;
  linestatement: RegExp;
  comment: RegExp;
  raw: RegExp;
}

const SPACE = `[${WHITESPACE}]`;
// JavaScript's own ^ would also match after U+2028.
const LINE_START = "(?<![^\\n])";

let latest: { key: string; patterns: Patterns } | undefined;

export function patternsFor(syntax: Syntax): Patterns {
  const key = JSON.stringify(syntax);
  if (latest?.key !== key) latest = { key, patterns: build(syntax) };
  return latest.patterns;
}

function build(syntax: Syntax): Patterns {
  const blockStart = literal(syntax.blockStartString);
  const blockEnd = literal(syntax.blockEndString);
  const variableEnd = literal(syntax.variableEndString);
  const closing = (end: string): string => `(?:\\+${end}|-${end}${SPACE}*|${end}${syntax.trimBlocks ? "\\n?" : ""})`;

  // The longest delimiter wins where one begins another; between equals, the first listed.
  const candidates: [Opening, string | null, string][] = [
    ["variable", syntax.variableStartString, ""],
    ["linestatement", syntax.lineStatementPrefix, `${LINE_START}[ \\t\\v]*`],
    ["linecomment", syntax.lineCommentPrefix, `(?:${LINE_START}|(?<!${SPACE}))(?:(?!\\n)${SPACE})*`],
    ["comment", syntax.commentStartString, ""],
    ["block", syntax.blockStartString, ""],
  ];
  const tags = candidates
    .flatMap(([opening, text, before]) => (text === null ? [] : [{ opening, text, before }]))
    .sort((a, b) => b.text.length - a.text.length);
  const raw = `${blockStart}([-+]?)${SPACE}*raw${SPACE}*(?:-${blockEnd}${SPACE}*|${blockEnd})`;
  return {
    start: new RegExp([raw, ...tags.map(({ text, before }) => `${before}${literal(text)}([-+]?)`)].join("|"), "g"),
    openings: ["raw", ...tags.map(({ opening }) => opening)],
    block: new RegExp(closing(blockEnd), "y"),
    variable: new RegExp(`-${variableEnd}${SPACE}*|${variableEnd}`, "y"),
    linestatement: new RegExp(`${SPACE}*(?:\\n|$)`, "y"),
    comment: new RegExp(closing(literal(syntax.commentEndString)), "g"),
    raw: new RegExp(`${blockStart}([-+]?)${SPACE}*endraw${SPACE}*${closing(blockEnd)}`, "g"),
  };
}

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

const DIGITS = "\\d+(?:_\\d+)*";

/** What can stand inside a tag, in the order in which it is tried. */
export const EXPRESSION_TOKENS: readonly (readonly [type: string, pattern: RegExp])[] = [
  ["whitespace", new RegExp(`${SPACE}+`, "y")],
  ["operator", /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,;]/y],
  ["name", /[A-Za-z_]\w*(?![\w\x80-\uffff])/y],
  ["string", /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"/sy],
  ["float", new RegExp(`(?<!\\.)${DIGITS}(?:(?:\\.${DIGITS})?e[-+]?${DIGITS}|\\.${DIGITS})`, "iy")],
  ["integer", /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy],
  ["name", /[\p{XID_Start}_]\p{XID_Continue}*/uy],
];

const ONE_SPACE = new RegExp(SPACE);

/** Where the whitespace at the end of a text begins. */
export function trailingSpaceStart(text: string): number {
  let end = text.length;
  while (end > 0 && ONE_SPACE.test(text[end - 1])) end--;
  return end;
}
