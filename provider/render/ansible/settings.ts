// Evaluates the connection variables of an inventory that are templates.

import { ExitCode, TmplError } from "../../common/index.js";
import { type Composition, Decrypted, Unsafe } from "../../config/index.js";
import { isCredential } from "../../inventory/index.js";
import { str, textOf, type Value } from "../../python/index.js";
import type { Attempt } from "../attempt.js";
import type { RenderTarget } from "../types.js";
import { AnsibleFieldReader } from "./fields.js";
import { AnsibleScopes } from "./scopes.js";

/** A variable of the connection, wrapped so that nothing takes it for a template again. */
export function evaluateSetting(name: string, composition: Composition, target: RenderTarget, attempt: Attempt): Value {
  const { plain } = new AnsibleScopes(composition, target);
  try {
    const { original, secret } = new AnsibleFieldReader(attempt).variable(name, plain);
    const value =
      textOf(original as Value) === undefined ? (original as Value) : new Unsafe(str(original as Value), false);
    return secret ? new Decrypted(value) : value;
  } catch (error) {
    // A password that merely has braces in it would be quoted in a syntax error.
    const isSafe = !isCredential(name) || /^\{\{ *\w+ *\}\}$/.test(String(target.vars[name]));
    if (!(error instanceof TmplError)) throw error;
    const reason = isSafe
      ? error.message
      : "it is not a template that works. If it is the password itself, tag it !unsafe.";
    throw new TmplError(ExitCode.config, `${target.name}: ${name}: ${reason}`);
  }
}
