// Chooses between the two sets of rules for variables and fields.

import type { Composition } from "../config/index.js";
import { AnsibleFieldReader } from "./ansible/fields.js";
import { AnsibleScopes } from "./ansible/scopes.js";
import type { Attempt } from "./attempt.js";
import { FieldReader } from "./fields.js";
import { PlainScopes, type Scopes } from "./scopes.js";
import type { RenderTarget } from "./types.js";

export interface Evaluator {
  fields: FieldReader;
  scopes: Scopes;
}

export function evaluatorOf(composition: Composition, target: RenderTarget, attempt: Attempt): Evaluator {
  if (composition.isAnsible)
    return { fields: new AnsibleFieldReader(attempt), scopes: new AnsibleScopes(composition, target) };
  const fields = new FieldReader(attempt);
  return { fields, scopes: new PlainScopes(composition, target, fields) };
}
