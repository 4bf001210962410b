import { remember } from "../common/index.js";
import { Conversion } from "../jinja/index.js";
import { Dict, equals, PySet, StrictUndefined, Tuple, textOf, tuple, type Value } from "../python/index.js";
import type { Binding } from "./scope.js";
import type { Secrets } from "./secrets.js";

/** Stands for a secret in an evaluation that has to do without. Nearly every use of it fails. */
export const withheld: Value = new StrictUndefined({ hint: "a secret is withheld" });

/**
 * One host's variables. As under tmpl, what a template changes in them stays changed for the host's later files.
 * So each is copied when it is first read, and the originals serve the other hosts.
 */
export class HostVariables {
  readonly #copier = new Copier();
  readonly #distrusted = new Set<unknown>();
  readonly #remainders = new Map<unknown, Value>();

  constructor(private readonly secrets: Secrets) {}

  /** This host's copy of any value: the same one each time. */
  copyOf(original: unknown): Value {
    return this.#copier.convert(original);
  }

  isSecret({ original, secret = false }: Binding): boolean {
    return secret || this.#distrusted.has(original);
  }

  /** The value, with `withheld` for all of it that may be secret. */
  withoutSecrets(binding: Binding): Value {
    const { original, secret } = binding;
    if (this.#distrusted.has(original)) return withheld;
    if (!secret) return this.copyOf(original);
    return binding.withheld ? binding.withheld() : remember(this.#remainders, original, () => this.#strip(original));
  }

  /** A secret file may have left a secret in a variable, in any form. Those of these that have changed become secret. */
  distrustChanged(originals: Iterable<unknown>): void {
    for (const original of originals) {
      if (typeof original !== "object" || equals(snapshotOf(original), this.copyOf(original))) continue;
      this.#distrusted.add(original);
    }
  }

  /** Only texts are known to be secret or not. If none of them is, the secret is something else, and nothing is left. */
  #strip(original: unknown): Value {
    let isFound = false;
    const strip = (value: Value): Value => {
      if (Array.isArray(value)) return value.map(strip);
      if (value instanceof Dict) {
        const isSecretKey = value.keys().some((key) => this.secrets.appearIn(textOf(key) ?? ""));
        return isSecretKey ? withheld : new Dict(value.entries().map(([key, item]) => [key, strip(item)]));
      }
      if (typeof value !== "string") return withheld;
      if (!this.secrets.appearIn(value)) return value;
      isFound = true;
      return withheld;
    };
    const remainder = strip(snapshotOf(original));
    return isFound ? remainder : withheld;
  }
}

/** A copy that shares nothing that can change. */
export function snapshotOf(value: unknown): Value {
  return new Copier().convert(value);
}

/** The engine copies JavaScript's containers but takes its own as they are. This copies those too. */
class Copier extends Conversion {
  readonly #copies = new Map<object, Value>();

  override convert(value: unknown, owner?: object): Value {
    if (value instanceof Tuple)
      return tuple(
        value.map((item) => this.convert(item)),
        value.fields,
      );
    if (!(value instanceof Dict || value instanceof PySet)) return super.convert(value, owner);
    const known = this.#copies.get(value);
    if (known) return known;
    const copy = value instanceof Dict ? new Dict() : new PySet(value.iterate());
    this.#copies.set(value, copy);
    if (value instanceof Dict) for (const [key, item] of value) (copy as Dict).set(key, this.convert(item));
    return copy;
  }
}
