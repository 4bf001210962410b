// Three ways to decide the includes that are maps.

import type { Inclusion, Judge } from "../config/index.js";
import { isList, textOf } from "../python/index.js";
import { AnsibleScopes } from "./ansible/scopes.js";
import type { Attempt } from "./attempt.js";
import { evaluatorOf } from "./dialect.js";
import { kindOf, mistake } from "./fields.js";
import type { RenderTarget } from "./types.js";

/** By a host's variables: all but those of the includes that come later. */
export function judgeFor(target: RenderTarget, attempt: Attempt): Judge {
  return (inclusion, part, soFar) => {
    const { form, when, path: field } = inclusion;
    if (when.length === 0 && isFixed(inclusion)) return pathOf(inclusion);
    const { fields, scopes } = evaluatorOf(soFar, target, attempt);
    const scope = scopes.of(part);
    const role =
      scopes instanceof AnsibleScopes && form === "role" && field.isLiteral && soFar.foresee(inclusion, part);
    if (!fields.holds(when, role ? scopes.withRole(role.part, role.defaults, role.vars) : scope)) return false;
    if (isFixed(inclusion)) return pathOf(inclusion);
    const value = fields.plain(field, scope);
    // What `first_found` gives when it may skip.
    if (soFar.isAnsible && form !== "role" && (value === null || (isList(value) && value.length === 0))) return false;
    const path = textOf(value);
    if (path && !path.includes("\0")) return path;
    throw mistake(field, `must give a path, not ${path === "" ? "empty text" : kindOf(value)}`);
  };
}

/** Takes what every host gets. */
export const literalJudge: Judge = (inclusion) =>
  inclusion.when.length === 0 && isFixed(inclusion) ? pathOf(inclusion) : undefined;

/** Takes what any host may get, if it has a name. */
export const generousJudge: Judge = (inclusion) => (isFixed(inclusion) ? pathOf(inclusion) : undefined);

function isFixed({ path, values }: Inclusion): boolean {
  return values !== undefined || path.isLiteral;
}

/** Variables that are written in place have none. */
function pathOf({ path, values }: Inclusion): string {
  return values ? "" : String(path.value);
}
