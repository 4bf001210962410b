// The first line by which a template sets its own syntax: `#jinja2: lstrip_blocks: True, trim_blocks: False`.

import { repr, suggest } from "../../python/index.js";
import { withOptionNames } from "../options.js";
import type { Syntax } from "../syntax/patterns.js";
import type { Source } from "../syntax/source.js";

export const HEADER = "#jinja2:";

const FLAGS = ["trim_blocks", "lstrip_blocks", "keep_trailing_newline"];
const PREFIXES = ["line_statement_prefix", "line_comment_prefix"];
const DELIMITERS = ["block", "variable", "comment"].flatMap((kind) => [`${kind}_start_string`, `${kind}_end_string`]);
const KEYS = [...FLAGS, ...PREFIXES, ...DELIMITERS, "newline_sequence"];
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", "\\": "\\", "'": "'", '"': '"' };

/** Nothing, if the template has no such line. */
export function readHeader(source: Source): Partial<Syntax> | undefined {
  const { text } = source;
  if (!text.startsWith(HEADER)) return undefined;
  const fail = (reason: string): never => {
    throw source.syntaxError(`${reason} in the line ${HEADER}`, 1);
  };
  if (!text.includes("\n")) fail("a newline is missing");
  const pairs = text
    .slice(HEADER.length, text.indexOf("\n"))
    .split(",")
    .map((pair) => {
      const [, key, written] = /^\s*(.*?)\s*:\s*(.*?)\s*$/s.exec(pair) ?? fail("expected 'name: value'");
      if (!KEYS.includes(key)) fail(`${repr(key)} is no setting${suggest(key, KEYS)}`);
      const value = readLiteral(written);
      const isFit = FLAGS.includes(key)
        ? typeof value === "boolean"
        : typeof value === "string" || (value === null && PREFIXES.includes(key));
      if (!isFit) fail(`${key} must be ${FLAGS.includes(key) ? "True or False" : "text in quotes"}`);
      return [key, value];
    });
  return withOptionNames(Object.fromEntries(pairs));
}

function readLiteral(written: string): boolean | string | null | undefined {
  if (written === "True" || written === "False") return written === "True";
  if (written === "None") return null;
  const [, , text] = /^(['"])((?:\\[nrt\\'"]|(?!\1)[^\\])*)\1$/.exec(written) ?? [];
  return text?.replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter]);
}
