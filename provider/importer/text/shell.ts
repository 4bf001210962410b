// Words of a command, as Ansible splits them and as sh must be given them.

import { str, type Value } from "../../python/index.js";
import { stay } from "../model.js";
import { operand, soleExpression } from "./expressions.js";
import { isTemplated, Tagged } from "./values.js";

/** A template that gives the value as one word of sh. */
export function shellWord(value: Value): string {
  if (value instanceof Tagged) stay(`a ${value.tag} value cannot be put in a command`);
  const text = str(value);
  if (!isTemplated(text)) return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`;
  const expression = soleExpression(text);
  return expression ? `{{ ${operand(expression)} | quote }}` : `{% filter quote %}${text}{% endfilter %}`;
}

/** Splits at spaces and removes quotes. Nothing else is special where there is no shell. */
export function splitWords(command: string): string[] {
  const part = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|[^\s'"\\]/gs;
  const word = new RegExp(`(?:${part.source})+`, "gs");
  if (command.replace(word, "").trim() !== "") stay("its command has a quote that is not closed");
  return (command.match(word) ?? []).map((each) =>
    each.replace(
      part,
      (whole, single, double, escaped) => single ?? double?.replace(/\\(["\\])/g, "$1") ?? escaped ?? whole,
    ),
  );
}
