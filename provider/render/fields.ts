// Evaluates the values of a YAML file that are templates: an entry's fields, its `when`, `loop` and `vars`, and the
// paths and arguments of includes.

import { ExitCode, remember, TmplError } from "../common/index.js";
import { type Conditions, describeKind, type Field, isTemplate } from "../config/index.js";
import type { JinjaSettings } from "../config/types.js";
import { Dict, equals, isList, repr, str, TemplateError, textOf, type Value } from "../python/index.js";
import { type Attempt, VariableError } from "./attempt.js";
import type { Snippet } from "./jobs.js";
import { fieldLayer } from "./layers.js";
import type { Binding, Layer, Scope } from "./scope.js";
import { soleExpressionOf } from "./sole-expression.js";
import { snapshotOf, withheld } from "./variables.js";

/** Whatever a repository's templates use. An undefined variable must not come to mean another path, or no file. */
const SETTINGS: JinjaSettings = { undefined: "strict", keep_trailing_newline: true };

const MOST_ITEMS = 100_000;

export class FieldReader {
  constructor(protected readonly attempt: Attempt) {}

  /** The expressions are tried in order, so one can guard the next. */
  holds(when: Conditions, scope: Scope): boolean {
    return when.every((field) => field !== false && this.#test(field, scope));
  }

  /** The value of a field that is shown, and stored in the clear. */
  plain(field: Field, scope: Scope): Value {
    const binding = this.bind(field, scope, "name");
    const value = binding.original as Value;
    if (typeof value === "boolean" || field.isLiteral) return value;
    const isKnownSecret = this.attempt.secrets.appearIn(str(value), str(field.value));
    // A variable may hold a password beside a name. What comes out the same without the secrets has none of them.
    if (!isKnownSecret && (!binding.secret || isSame(value, binding.withheld?.() ?? withheld))) return value;
    throw mistake(field, "is made from a secret, which only a file's content can keep hidden");
  }

  /** What a `loop` goes through. */
  items(loop: Field, scope: Scope): Binding[] {
    if (isList(loop.value)) return loop.children.map((field) => this.bind(field, scope));
    return this.itemsOf(loop, this.bind(loop, scope));
  }

  protected itemsOf(loop: Field, { original, secret, ...binding }: Binding): Binding[] {
    const items = itemsOf(original as Value);
    if (!items) throw mistake(loop, `must give a list or a map, not ${kindOf(original as Value)}`);
    if (items.length > MOST_ITEMS) throw mistake(loop, `gives more than the limit of ${MOST_ITEMS} items`);
    const twins = once(() => itemsOf(binding.withheld?.() ?? withheld) ?? []);
    const twinOf = (index: number): Value => (twins().length === items.length ? twins()[index] : withheld);
    return items.map((item, index) => ({ original: item, secret, withheld: () => twinOf(index) }));
  }

  /** Variables that are evaluated when they are read. They see one another, and under its own name each sees `outer`. */
  layer(fields: ReadonlyMap<string, Field>, outer: Scope): Layer {
    const bound = new Map<string, Binding>();
    const open: string[] = [];
    const evaluate = (field: Field): Binding => {
      const { name } = field;
      if (open.includes(name))
        throw asVariableError(mistake(field, `depends on itself: ${[...open, name].join(" -> ")}`));
      open.push(name);
      try {
        const others = { names, origins, get: (other: string) => (other === name ? undefined : layer.get(other)) };
        return this.bind(field, outer.withLocal(others));
      } catch (error) {
        throw asVariableError(error);
      } finally {
        open.pop();
      }
    };
    const { names, origins } = fieldLayer(fields);
    const layer: Layer = {
      names,
      origins,
      get: (name) => {
        const field = fields.get(name);
        return field && remember(bound, name, () => evaluate(field));
      },
    };
    return layer;
  }

  #test(field: Field, scope: Scope): boolean {
    const value = this.decide(field, scope);
    if (typeof value === "boolean") return value;
    throw mistake(field, `must give true or false, not ${kindOf(value)}. Compare it, or use "| bool" or "is truthy"`);
  }

  protected decide(field: Field, scope: Scope): Value {
    const written = String(field.value).trim();
    const text = soleExpressionOf(written) ?? written;
    if (text === written && /\{\{.*\}\}/s.test(text))
      throw mistake(field, "is an expression already. Leave out the {{ }}");
    return this.attempt.evaluate({ source: field.place, text, kind: "expression", jinja: SETTINGS, scope }).value;
  }

  /** Text that is one expression keeps the type of its value. */
  protected bind(field: Field, scope: Scope, textKind: Snippet["kind"] = "template"): Binding {
    const { value, children } = field;
    if (field.isLiteral) return { original: value };
    if (typeof value === "string" && isTemplate(value)) return this.#bindText(value, field, scope, textKind);
    const parts = children.map((child) => this.bind(child, scope, textKind));
    const build = (pick: (part: Binding) => Value): Value =>
      isList(value) ? parts.map(pick) : new Dict(parts.map((part, index) => [children[index].key, pick(part)]));
    return {
      original: build(({ original }) => original as Value),
      secret: parts.some(({ secret }) => secret),
      withheld: once(() => build((part) => this.attempt.variables.withoutSecrets(part))),
    };
  }

  #bindText(text: string, field: Field, scope: Scope, textKind: Snippet["kind"]): Binding {
    // A block of YAML ends with a newline, which does not make text of a list.
    const ending = text.endsWith("\n") ? "\n" : "";
    const expression = soleExpressionOf(ending ? text.slice(0, -1) : text);
    const kind = expression === undefined ? textKind : "expression";
    const evaluate = (withholds: boolean): { value: Value; secret: boolean } => {
      const snippet = { source: field.place, text: expression ?? text, kind, jinja: SETTINGS, scope };
      const { value, secret } = this.attempt.evaluate(snippet, withholds);
      const isText = kind === "expression" && textOf(value) !== undefined;
      return { value: isText && ending ? str(value) + ending : snapshotOf(value), secret };
    };
    const { value, secret } = evaluate(false);
    return { original: value, secret, withheld: once(() => (secret ? withoutSecrets(() => evaluate(true)) : value)) };
  }
}

export function mistake({ place, name }: Field, message: string): TmplError {
  return new TmplError(ExitCode.config, `${place}: "${name}" ${message}.`);
}

export function kindOf(value: Value): string {
  return value === null ? "None" : describeKind(textOf(value) ?? value);
}

function itemsOf(value: Value): Value[] | undefined {
  if (!(value instanceof Dict)) return Array.isArray(value) ? [...value] : undefined;
  const pair = (key: Value, item: Value): Dict => new Dict(Object.entries({ key, value: item }));
  return value.entries().map(([key, item]) => pair(key, item));
}

export function withoutSecrets(evaluate: () => { value: Value; secret: boolean }): Value {
  try {
    const { value, secret } = evaluate();
    return secret ? withheld : value;
  } catch (error) {
    if (error instanceof TmplError) return withheld;
    throw error;
  }
}

export function isSame(value: Value, twin: Value): boolean {
  try {
    return repr(value) === repr(twin) && equals(twin, value);
  } catch (error) {
    if (error instanceof TemplateError) return false;
    throw error;
  }
}

function asVariableError(error: unknown): unknown {
  return error instanceof TmplError ? new VariableError(error.exitCode, error.message) : error;
}

export function once<Result>(make: () => Result): () => Result {
  let made: { result: Result } | undefined;
  return () => {
    made ??= { result: make() };
    return made.result;
  };
}
