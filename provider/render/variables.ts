import { remember } from "../common/index.js";
import { holdsVaulted, type Wrapped } from "../config/index.js";
import { Dict, equals, StrictUndefined, textOf, type Value } from "../python/index.js";
import { Copier, leadsToVault } from "./copier.js";
import type { Binding } from "./scope.js";
import type { Secrets } from "./secrets.js";

/** Stands for a secret in an evaluation that has to do without. Nearly every use of it fails. */
export const withheld: Value = new StrictUndefined({ hint: "a secret is withheld" });

/**
 * One host's variables. As under tmpl, what a template changes in them stays changed for the host's later files.
 * So each is copied when it is first read, and the originals serve the other hosts.
 */
export class HostVariables {
  readonly #copier = new Copier(
    (wrapped) => this.#open(wrapped),
    (original) => this.copyOf(original),
  );
  readonly #distrusted = new Set<unknown>();
  readonly #remainders = new Map<unknown, Value>();

  /** `onSecret` hears of each read of a value from a vault, be it through `hostvars` or `this`. */
  constructor(
    private readonly secrets: Secrets,
    private readonly onSecret: () => void,
  ) {}

  /** This host's copy of any value: the same one each time. */
  copyOf(original: unknown): Value {
    if (holdsVaulted(original)) this.onSecret();
    return this.#copier.convert(original);
  }

  isSecret({ original, secret = false }: Binding): boolean {
    return secret || this.#distrusted.has(original) || holdsVaulted(original);
  }

  /** The value, with `withheld` for all of it that may be secret. */
  withoutSecrets(binding: Binding): Value {
    const { original, secret } = binding;
    if (this.#distrusted.has(original)) return withheld;
    if (!secret && !holdsVaulted(original) && !leadsToVault(original)) return this.copyOf(original);
    if (!secret) return remember(this.#remainders, original, () => withoutVaulted(original));
    return binding.withheld ? binding.withheld() : remember(this.#remainders, original, () => this.#strip(original));
  }

  /** A secret file may have left a secret in a variable, in any form. Those of these that have changed become secret. */
  distrustChanged(originals: Iterable<unknown>): void {
    for (const original of originals) {
      if (typeof original !== "object" || holdsVaulted(original)) continue;
      // To compare the copy itself would be to decrypt all of `hostvars`.
      const copy = leadsToVault(original) ? sealedCopyOf(this.copyOf(original)) : this.copyOf(original);
      if (!equals(sealedCopyOf(original), copy)) this.#distrusted.add(original);
    }
  }

  #open(wrapped: Wrapped): Value {
    const value = wrapped.openOutsideDialect();
    if (wrapped.isSecret) this.secrets.learn(value);
    return value;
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

/** A copy that shares nothing that can change. What is wrapped stays so. */
export function snapshotOf(value: unknown): Value {
  return new Copier((wrapped) => wrapped).convert(value);
}

/** A copy with `withheld` for what comes from a vault. */
export function withoutVaulted(value: unknown): Value {
  return new Copier((wrapped) => (wrapped.isSecret ? withheld : wrapped.openOutsideDialect())).convert(value);
}

/** As a template would see it, except that what comes from a vault stays wrapped. */
function sealedCopyOf(value: unknown): Value {
  return new Copier((wrapped) => (wrapped.isSecret ? wrapped : wrapped.openOutsideDialect())).convert(value);
}
