import { isFleetDefault } from "../inventory/index.js";
import { Conversion } from "../jinja/index.js";
import { Dict, equals, PySet, Tuple, tuple, type Value } from "../python/index.js";
import type { RenderTarget } from "./types.js";

/**
 * One host's variables. As under tmpl, what a template changes in them stays changed for the host's later files.
 * So each is copied when it is first read, and the originals serve the other hosts.
 */
export class HostVariables {
  readonly #copier = new Copier();
  readonly #secret: Set<string>;

  constructor(
    private readonly configured: Dict,
    private readonly target: Pick<RenderTarget, "vars" | "secretVars">,
  ) {
    this.#secret = new Set(target.secretVars);
  }

  get(name: string): Value | undefined {
    const original = this.#original(name);
    return original === undefined ? undefined : this.copyOf(original);
  }

  names(): string[] {
    return [...Object.keys(this.target.vars), ...this.configured.keys().filter((key) => typeof key === "string")];
  }

  /** This host's copy of any value: the same one each time. */
  copyOf(original: unknown): Value {
    return this.#copier.convert(original);
  }

  isSecret(name: string): boolean {
    return this.#secret.has(name);
  }

  /** A secret file may have left a secret in a variable, in any form. Those of these that have changed become secret. */
  distrustChanged(names: Iterable<string>): void {
    for (const name of names) {
      const value = this.get(name);
      if (typeof value !== "object" || equals(new Copier().convert(this.#original(name)), value)) continue;
      this.#secret.add(name);
    }
  }

  #original(name: string): unknown {
    const given = Object.hasOwn(this.target.vars, name) ? this.target.vars[name] : undefined;
    // A repository that had its own `groups` before it had an inventory keeps it.
    const yields = given === undefined || (isFleetDefault(given) && this.configured.has(name));
    return yields ? this.configured.get(name) : given;
  }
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
