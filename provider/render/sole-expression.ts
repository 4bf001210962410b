import { Environment } from "../jinja/index.js";
import { memoize, TemplateError } from "../python/index.js";

/** The expression, if the text is `{{ expression }}` and nothing more. */
export const soleExpressionOf: (text: string) => string | undefined = (text) => find(text).expression;

const find = memoize((text: string): { expression?: string } => {
  const [, inner] = /^\{\{[-+]?(.*?)-?\}\}$/s.exec(text) ?? [];
  return inner !== undefined && (!inner.includes("}}") || countTags(text) === 1) ? { expression: inner.trim() } : {};
});

/** Only the lexer can tell the end of a tag from `}}` in a string or a nested map. */
function countTags(text: string): number {
  try {
    return new Environment().lex(text).filter(([, type]) => type === "variable_end").length;
  } catch (error) {
    if (error instanceof TemplateError) return 0;
    throw error;
  }
}
