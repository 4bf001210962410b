import type * as Yaml from "yaml";
import { weigh } from "../budget.js";
import { END_OF_DOCUMENT, lexAsPyYaml } from "./lexer.js";
import { YamlError, type YamlPosition } from "./problems.js";

let loaded: typeof Yaml | undefined;

/** The `yaml` package, which takes long to load and which most renders never need. */
export function yamlPackage(): typeof Yaml {
  loaded ??= require("yaml") as typeof Yaml;
  return loaded;
}

export interface ParsedYaml {
  documents: Yaml.Document.Parsed[];
  lineCounter: Yaml.LineCounter;
  /** What the offsets refer to: the source without a byte order mark, every line ending in `\n`. */
  text: string;
}

/** PyYAML runs out of stack before this. What reads a value recurses, and has room for so many levels. */
export const MAX_DEPTH = 500;
export const TOO_DEEP = `lists and maps are nested deeper than the limit of ${MAX_DEPTH}`;
/** Each takes some hundreds of bytes until the values are built. */
const MAX_TOKENS = 4_000_000;
const TOO_LONG = `the text is longer than the limit of ${MAX_TOKENS} words, signs and spaces; split it`;

const OPTIONS = {
  schema: "failsafe",
  resolveKnownTags: false,
  uniqueKeys: false,
  strict: false,
  merge: false,
  keepSourceTokens: true,
};

/** Syntax trees whose scalars are all still text. With `atLeastOne`, empty text gives an empty document. */
export function parseYaml(source: string, atLeastOne: boolean): ParsedYaml {
  const { Composer, LineCounter } = yamlPackage();
  const text = source.replace(/^\ufeff/, "").replace(/\r\n?|\x85/g, "\n");
  const lineCounter = new LineCounter();
  const documents = [...new Composer(OPTIONS).compose(parseTokens(text, lineCounter), atLeastOne, text.length)];
  const fail = (reason: string, offset: number): never => {
    throw new YamlError(reason, positionAt(lineCounter, offset));
  };

  const special = SPECIAL_CHARACTER.exec(text);
  if (special) {
    const code = special[0].charCodeAt(0).toString(16).padStart(4, "0");
    fail(`the character U+${code.toUpperCase()} must be written "\\u${code}", in double quotes`, special.index);
  }
  const error = documents.flatMap((document) => document.errors).find((found) => !isAcceptedByPyYaml(found));
  if (error)
    fail(
      error.message.replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase()),
      error.pos[0],
    );
  return { documents, lineCounter, text };
}

export function positionAt(lineCounter: Yaml.LineCounter, offset: number): YamlPosition {
  const { line, col } = lineCounter.linePos(offset);
  return { line, column: col };
}

/** PyYAML refuses all of these but the last two, which it takes for line breaks where YAML 1.2 does not. */
const SPECIAL_CHARACTER = /[^\t\n -~\xa0-\ufffd]|[\u2028\u2029]/;

function isAcceptedByPyYaml({ message }: Yaml.YAMLError): boolean {
  return message.startsWith("Comments must be separated");
}

function* parseTokens(text: string, lineCounter: Yaml.LineCounter): Generator<Yaml.CST.Token> {
  const parser = new (yamlPackage().Parser)(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  let count = 0;
  for (const lexeme of lexAsPyYaml(yamlPackage(), text)) {
    const { offset } = parser;
    yield* lexeme === END_OF_DOCUMENT ? parser.end() : parser.next(lexeme);
    weigh(256);
    // Besides the collections, the stack holds the document and a scalar.
    const problem = parser.stack.length > MAX_DEPTH + 2 ? TOO_DEEP : ++count > MAX_TOKENS && TOO_LONG;
    if (problem) throw new YamlError(problem, positionAt(lineCounter, offset));
  }
  yield* parser.end();
}
