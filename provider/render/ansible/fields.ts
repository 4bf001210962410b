// An entry's fields, and the paths and conditions of includes, in Ansible's dialect.

import { type Field, Wrapped } from "../../config/index.js";
import { Dict, equals, isList, type Value } from "../../python/index.js";
import { FieldReader, isSame, once, withoutSecrets } from "../fields.js";
import { fieldLayer } from "../layers.js";
import type { Binding, Layer, Scope } from "../scope.js";
import type { Evaluation } from "./evaluation.js";

export class AnsibleFieldReader extends FieldReader {
  /** An item is secret only in the parts that are, so a file that reads a user's name need not be. */
  override items(loop: Field, scope: Scope): Binding[] {
    return this.itemsOf(loop, this.bind(loop, scope)).map((item) => ({
      original: withSecretsMarked(item),
      isFinal: true,
    }));
  }

  override layer(fields: ReadonlyMap<string, Field>): Layer {
    return fieldLayer(fields);
  }

  protected override decide(field: Field, scope: Scope): Value {
    return this.attempt.inDialect(field, scope, (evaluation) => evaluation.condition(String(field.value).trim())).value;
  }

  /** A variable's value, evaluated. */
  variable(name: string, scope: Scope): Binding {
    const place = scope.origins(name)[0]?.place ?? name;
    return this.#evaluate({ place, value: "" }, scope, (evaluation) => evaluation.variable(name));
  }

  protected override bind(field: Field, scope: Scope): Binding {
    return this.#evaluate(field, scope, (evaluation) => evaluation.value(field.value));
  }

  #evaluate(field: Pick<Field, "place" | "value">, scope: Scope, work: (evaluation: Evaluation) => Value): Binding {
    const { value, secret } = this.attempt.inDialect(field, scope, work);
    const withheld = once(() =>
      secret ? withoutSecrets(() => this.attempt.inDialect(field, scope, work, true)) : value,
    );
    return { original: value, secret, withheld };
  }
}

/** The value, with each part that is secret wrapped as such. */
export function withSecretsMarked({ original, secret, withheld }: Binding): Value {
  return secret ? markSecrets(original as Value, withheld?.() ?? null) : (original as Value);
}

/** Wraps each part of a value that its twin, which was made without the secrets, does not have. */
function markSecrets(value: Value, twin: Value): Value {
  if (isList(value) && isList(twin) && value.length === twin.length)
    return value.map((item, index) => markSecrets(item, twin[index]));
  if (value instanceof Dict && twin instanceof Dict && equals(value.keys(), twin.keys()))
    return new Dict(value.entries().map(([key, item]) => [key, markSecrets(item, twin.get(key) ?? null)]));
  return isSame(value, twin) ? value : new Derived(value);
}

/** What has been evaluated already. */
class Derived extends Wrapped {
  readonly isSecret = true;
  readonly holdsTemplates = false;

  constructor(private readonly value: Value) {
    super();
  }

  open(): Value {
    return this.value;
  }
}
