// Three ways to decide the includes that are maps.

import type { Judge } from "../config/index.js";
import { textOf } from "../python/index.js";
import type { Attempt } from "./attempt.js";
import { FieldReader, kindOf, mistake } from "./fields.js";
import { Scopes } from "./scopes.js";
import type { RenderTarget } from "./types.js";

/** By a host's variables: all but those of the includes that come later. */
export function judgeFor(target: RenderTarget, attempt: Attempt): Judge {
  const fields = new FieldReader(attempt);
  return ({ when, path: field }, part, soFar) => {
    if (when.length === 0 && field.isLiteral) return String(field.value);
    const scope = new Scopes(soFar, target, fields).of(part);
    if (!fields.holds(when, scope)) return false;
    const value = fields.plain(field, scope);
    const path = textOf(value);
    if (path && !path.includes("\0")) return path;
    throw mistake(field, `must give a path, not ${path === "" ? "empty text" : kindOf(value)}`);
  };
}

/** Takes what every host gets. */
export const literalJudge: Judge = ({ when, path }) =>
  when.length === 0 && path.isLiteral ? String(path.value) : undefined;

/** Takes what any host may get, if it has a name. */
export const generousJudge: Judge = ({ path }) => (path.isLiteral ? String(path.value) : undefined);
