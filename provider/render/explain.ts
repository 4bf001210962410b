// Tells where each of a host's variables was set, and what it beat. No secret is in the answer.

import { basename } from "node:path";
import { type Composition, Decrypted, type Part, Problems } from "../config/index.js";
import { isCredential } from "../inventory/index.js";
import { Dict, isList, numeric, repr, str, textOf, Undefined, type Value } from "../python/index.js";
import { AnsibleFieldReader, withSecretsMarked } from "./ansible/fields.js";
import type { Attempt } from "./attempt.js";
import { evaluatorOf } from "./dialect.js";
import type { Binding, Scope } from "./scope.js";
import { hidden } from "./secrets.js";
import type { Origin, RenderTarget, ShownValue, VariableReport } from "./types.js";
import { withoutVaulted } from "./variables.js";

/** These are variables too, but are listed only when asked for. */
const UNLISTED = [
  "files",
  "templates",
  "include",
  "lib",
  "deploy",
  "jinja",
  "groups",
  "hostvars",
  "role_name",
  "role_path",
];

/** The host's variables come first, and then those that differ inside each role. */
export function explainVariables(
  asked: string[],
  composition: Composition,
  target: RenderTarget,
  attempt: Attempt,
): { variables: VariableReport[]; names: string[] } {
  const { scopes } = evaluatorOf(composition, target, attempt);
  const outer = scopes.of(composition.root);
  const names = [...new Set(composition.parts.flatMap((part) => scopes.of(part).names()))].sort();
  const files = [...composition.defaults, ...composition.vars];
  const isUnlisted = (name: string): boolean =>
    UNLISTED.includes(name) && !files.some(({ values }) => values.has(name));
  const differs = (name: string, part: Part): boolean =>
    scopes.of(part).origins(name)[0]?.place !== outer.origins(name)[0]?.place;

  const variables = (asked.length > 0 ? asked : names.filter((name) => !isUnlisted(name))).flatMap((name) => {
    const inRoles = composition.parts.flatMap((part) =>
      part.role && part.inclusion && differs(name, part)
        ? {
            ...explain(name, scopes.of(part), attempt),
            role: { name: basename(part.role.path), place: part.inclusion.path.place },
          }
        : [],
    );
    const own = explain(name, outer, attempt);
    return own.setting || inRoles.length === 0 ? [own, ...inRoles] : inRoles;
  });
  return { variables, names: attempt.isAnsible ? names : [...names, ...attempt.globalNames] };
}

function explain(name: string, scope: Scope, attempt: Attempt): VariableReport {
  const show = ({ place, value, secret }: Origin): ShownValue => {
    const shown = secret || isCredential(name) ? hidden : hide(withoutVaulted(value), attempt);
    return shown === hidden
      ? { place, value: hidden, text: hidden, secret: true }
      : { place, value: toJson(shown), text: repr(shown) };
  };
  const failure = new Problems();
  const binding = failure.attempt(() => read(name, scope, attempt));
  const [error] = attempt.secrets.redactProblems(failure).errors;
  if (error) {
    // An argument that no template reads may well be one that cannot be evaluated.
    const [written, ...beaten] = scope.origins(name).map(show);
    return { name, setting: { ...written, error: error.message.split("\n")[0] }, beaten };
  }
  if (!binding) {
    if (attempt.isAnsible || !attempt.globalNames.includes(name)) return { name, beaten: [] };
    const { value } = attempt.evaluate({ source: name, text: name, kind: "expression", jinja: {}, scope });
    return { name, setting: show({ place: "built in", value }), beaten: [] };
  }
  const [winner = { place: "built in", value: null }, ...others] = scope.origins(name);
  const isJoined = (origin: Origin): boolean =>
    origin.group !== undefined && origin.group === winner.group && areJoinable(origin.value, winner.value);
  const firstBeaten = others.findIndex((origin) => !isJoined(origin));
  return {
    name,
    setting: show({ place: winner.place, value: binding.original, secret: binding.secret }),
    beaten: others.map((origin, index) => ({
      ...show(origin),
      ...((firstBeaten < 0 || index < firstBeaten) && { merged: true }),
    })),
  };
}

/** In Ansible's dialect it is evaluated, and may be a fact. */
function read(name: string, scope: Scope, attempt: Attempt): Binding | undefined {
  const binding = scope.get(name);
  if (!attempt.isAnsible || isCredential(name)) return binding;
  const evaluate = (): Binding => ({
    original: withSecretsMarked(new AnsibleFieldReader(attempt).variable(name, scope)),
  });
  return binding ? evaluate() : new Problems().attempt(evaluate);
}

function areJoinable(...values: unknown[]): boolean {
  const [one, other] = values.map((value) => (value instanceof Decrypted ? value.open() : value));
  return (one instanceof Dict && other instanceof Dict) || (isList(one) && isList(other));
}

/** Hides known secrets, what a vault holds, and what an entry that is marked secret is made from. */
function hide(value: Value, attempt: Attempt): Value {
  if (value instanceof Undefined) return hidden;
  if (Array.isArray(value)) return value.map((item) => hide(item, attempt));
  if (!(value instanceof Dict)) return textOf(value) === undefined ? value : attempt.secrets.redact(str(value));
  const isSecretEntry = Boolean(value.get("secret")) && value.has("file");
  const isHidden = (key: string): boolean =>
    isCredential(key) || (isSecretEntry && ["content", "vars", "loop"].includes(key));
  return new Dict(
    value.entries().map(([key, item]) => [hide(key, attempt), isHidden(str(key)) ? hidden : hide(item, attempt)]),
  );
}

/** What JSON has no form for, such as a date or a very large integer, becomes text. */
function toJson(value: Value): unknown {
  if (value === null || typeof value === "boolean") return value;
  if (Array.isArray(value)) return value.map(toJson);
  if (value instanceof Dict) return Object.fromEntries(value.entries().map(([key, item]) => [str(key), toJson(item)]));
  const number = numeric(value);
  return Number.isFinite(number) ? number : str(value);
}
