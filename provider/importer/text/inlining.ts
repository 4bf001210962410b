// Writes the values of variables in place of their names, for what cannot have variables of its own.

import { Environment } from "../../jinja/index.js";
import { Dict, type Value } from "../../python/index.js";
import { type Keys, stay } from "../model.js";
import { piecesOf, toExpression } from "./expressions.js";

/** A template with statements is left as it is, and so is a variable within its own value. */
export function inlined(value: Value, vars: Keys): Value {
  if (Array.isArray(value)) return value.map((item) => inlined(item, vars));
  if (value instanceof Dict) return new Dict(value.entries().map(([key, item]) => [key, inlined(item, vars)]));
  if (typeof value !== "string" || !mentions(value, Object.keys(vars))) return value;
  const pieces = piecesOf(value);
  const parts = pieces?.map((piece): Value => {
    if (typeof piece === "string") return piece;
    const own = Object.hasOwn(vars, piece.expression) ? valueIn(vars, piece.expression) : undefined;
    const fits = own !== undefined && (pieces.length === 1 || (typeof own === "string" && !/[{\n]$/.test(own)));
    return fits ? own : `{{ ${substituted(piece.expression, vars)} }}`;
  });
  return !parts ? value : parts.length === 1 ? parts[0] : parts.join("");
}

export function inlinedCondition(condition: string, vars: Keys): string {
  if (!mentions(condition, Object.keys(vars))) return condition;
  const result = substituted(condition, vars);
  return result === condition || !piecesOf(`{{ ${condition} }}`) ? condition : portable(result);
}

/** Whether one of the names is a word of the text. */
export function mentions(text: string, names: string[]): boolean {
  return text.match(/\w+/g)?.some((word) => names.includes(word)) ?? false;
}

/** An expression that is to move out of `{{ }}`, where alone Ansible takes a backslash literally. */
export function portable(expression: string): string {
  return expression.includes("\\") ? stay("it has a backslash in an expression that would have to move") : expression;
}

function valueIn(vars: Keys, name: string): Value {
  const { [name]: value, ...others } = vars;
  return inlined(value, others);
}

function substituted(expression: string, vars: Keys): string {
  if (!piecesOf(`{{ ${expression} }}`)) return expression;
  const tokens = [...new Environment().lex(`{{ ${expression} }}`)].slice(1, -1);
  const texts = tokens.map(([, , text]) => text);
  const parts = tokens.map(([, type, text], index) => {
    if (type !== "name" || !Object.hasOwn(vars, text)) return text;
    // An attribute, a filter, a test, a function and a keyword argument are no variables.
    const isOther =
      /(?:[.|]|\bis(?:\s+not)?\s)\s*$/.test(texts.slice(0, index).join("")) ||
      /^\s*(?:\(|=(?!=))/.test(texts.slice(index + 1).join(""));
    return isOther ? text : `(${toExpression(valueIn(vars, text))})`;
  });
  return parts.join("").trim();
}
