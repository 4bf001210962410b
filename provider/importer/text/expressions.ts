// Rewrites values with templates in them as Jinja's expressions, and as patterns.

import { Environment } from "../../jinja/index.js";
import { Dict, isFloat, isInt, memoize, str, TemplateError, type Value } from "../../python/index.js";
import { stay } from "../model.js";
import { isTemplated } from "./values.js";

type Piece = string | { expression: string };

/** An expression that gives what Ansible makes of the value. */
export function toExpression(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(toExpression).join(", ")}]`;
  if (value instanceof Dict) {
    const pairs = value.entries().map(([key, item]) => `${toExpression(key)}: ${toExpression(item)}`);
    return `{${pairs.join(", ")}}`;
  }
  if (value === null || typeof value === "boolean") return str(value).toLowerCase();
  if (isInt(value) || isFloat(value)) return str(value);
  const pieces = typeof value === "string" ? piecesOf(value) : undefined;
  if (!pieces) return stay("it has a value that cannot be written as an expression");
  const parts = pieces.map((piece) => (typeof piece === "string" ? quoted(piece) : operand(piece.expression)));
  return soleExpression(value) ?? (parts.join(" ~ ") || "''");
}

/** The same, ready for a filter or an operator. */
export const toOperand = (value: Value): string => operand(toExpression(value));

export function operand(expression: string): string {
  const isTight = /^[\w.]*(?:\[[^[\]]*\]|\([^()]*\)|\{[^{}]*\}|'[^']*')?(?: ?\| ?[\w.]+(?:\([^()]*\))?)*$/;
  return isTight.test(expression) ? expression : `(${expression})`;
}

export function soleExpression(value: Value | undefined): string | undefined {
  const [first, ...rest] = (typeof value === "string" && piecesOf(value.replace(/\n$/, ""))) || [];
  return typeof first === "object" && rest.length === 0 ? first.expression : undefined;
}

/** Text and `{{ }}` in turn. Nothing for a template with statements or mistakes. */
export const piecesOf = (text: string): Piece[] | undefined => cut(text).pieces;

const cut = memoize((text: string): { pieces?: Piece[] } => {
  if (!isTemplated(text)) return { pieces: text === "" ? [] : [text] };
  const pieces: Piece[] = [];
  let expression: string | undefined;
  try {
    for (const [, type, token] of new Environment({ keepTrailingNewline: true }).lex(withoutIfs(text))) {
      if (type === "variable_begin") expression = "";
      else if (type === "variable_end") {
        pieces.push({ expression: expression?.trim() ?? "" });
        expression = undefined;
      } else if (expression !== undefined) expression += type === "whitespace" ? " " : token;
      else if (type === "data") pieces.push(token);
      else return {};
    }
  } catch (error) {
    if (error instanceof TemplateError) return {};
    throw error;
  }
  return { pieces: pieces.filter((piece) => piece !== "") };
});

/** `a{% if b %}c{% endif %}` is `a{{ 'c' if (b) else '' }}`. A statement that stands alone is kept: it can give None. */
function withoutIfs(text: string): string {
  const choice = /\{% *if ([^%\\]*?) *%\}([\w./-]*)(?:\{% *else *%\}([\w./-]*))?\{% *endif *%\}(?!\n)/g;
  if (text.replace(choice, "") === "") return text;
  return text.replace(choice, (_whole, test, yes, no = "") => `{{ '${yes}' if (${test}) else '${no}' }}`);
}

/** What a template's result must look like, with a group for each expression. */
export function patternOf(text: string): RegExp {
  const parts = piecesOf(text)?.map((piece) => (typeof piece === "string" ? escapeRegExp(piece) : "(.*)"));
  return new RegExp(`^${parts?.join("") ?? ".*"}$`, "s");
}

function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}

/** Ansible reads a backslash in one way inside `{{ }}` and in another in a condition. */
export function quoted(text: string): string {
  if (text.includes("\\")) stay("it has text with a backslash, which cannot be moved into an expression");
  if (!text.includes("'")) return `'${text}'`;
  return text.includes('"') ? `(${text.split("'").map(quoted).join(` ~ "'" ~ `)})` : `"${text}"`;
}

export function allOf(conditions: string[]): string {
  return conditions.length === 1 ? conditions[0] : conditions.map(operand).join(" and ") || "true";
}

export const negated = (conditions: string[]): string => `not ${operand(allOf(conditions))}`;
