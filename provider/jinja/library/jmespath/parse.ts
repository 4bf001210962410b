/** Parses a query with the package jmespath, after rewriting the parts that it would misread. */

import { memoize, readJson, type Value } from "../../../python/index.js";
import { filterError } from "../ansible/plugin.js";

/** A node of the tree that the package jmespath makes. */
export interface Node {
  type: string;
  name: string;
  /** An index, the number of a literal, or what a key of a new object is given. */
  value: number & Node;
  children: Node[];
}

interface Query {
  root: Node;
  /** Literals are read here, since JavaScript would lose the point of `1.0` and the order of keys. */
  literals: string[];
}

/** The number of the literal that stands for `@`, which the package misreads at the start of an argument. */
export const CURRENT = -1;
/** The function that stands for parentheses, in which the package would drop all after the first expression. */
export const GROUP = "__group__";

const QUOTED = /"(?:\\.|[^\\"])*"|'(?:\\.|[^\\'])*'|`(?:\\.|[^\\`])*`/gs;
const REPLACED = new RegExp(`${QUOTED.source}|@|(?<![\\w."]\\s*)\\(`, "gs");

export const parseQuery: (text: string) => Query = memoize((text) => {
  // The package passes over a lone equals sign or minus sign, and may not come back from an open quote.
  if (/["'`]|(?<![=!<>])=(?!=)|[=!<>]==|-(?!\d)/.test(text.replace(QUOTED, " ")))
    throw invalid("a stray quote, '=' or '-'");
  const literals: string[] = [];
  const prepared = text.replace(REPLACED, (part) => {
    if (part === "(") return ` ${GROUP}(`;
    return part[0] === '"' ? part : `\`${part === "@" ? CURRENT : literals.push(part) - 1}\``;
  });
  const root = compile(prepared);
  if (!isWhole(root)) throw invalid("a part is missing");
  return { root, literals };
});

function compile(text: string): Node {
  const library: { compile(text: string): Node } = require("jmespath");
  try {
    return library.compile(text);
  } catch (error) {
    throw invalid((error as Error).message);
  }
}

/** Where a query breaks off, the package leaves a hole in the tree. */
function isWhole(node: Node | undefined): boolean {
  if (!node || (node.type === "Function" && node.name === GROUP && node.children.length !== 1)) return false;
  if (node.type === "KeyValuePair") return isWhole(node.value);
  return node.type === "Slice" || (node.children ?? []).every(isWhole);
}

/** Between backticks, what is not JSON is text. */
export function readLiteral(quoted: string): Value {
  const body = quoted.slice(1, -1).replaceAll(`\\${quoted[0]}`, quoted[0]);
  if (quoted[0] === "'") return body;
  try {
    return readJson(body);
  } catch {
    return readJson(`"${body.trimStart()}"`);
  }
}

function invalid(reason: string): Error {
  return filterError(`the query is not valid JMESPath: ${reason}`);
}
