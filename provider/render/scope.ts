// The variables that a template sees: layers, of which the first that has a name gives its value.

import type { Value } from "../python/index.js";
import type { Origin } from "./types.js";

/** A variable's value, which nobody changes: a template gets its host's copy. */
export interface Binding {
  original: unknown;
  /** It holds a secret at some depth, or was made from one. */
  secret?: boolean;
  /** For a secret one: what it would be without the secrets. Default: what is left of it when they are taken out. */
  withheld?(): Value;
  /** The rest is for Ansible's dialect, where a value is a template unless it has been evaluated already. */
  isFinal?: boolean;
  /** Where it is evaluated. Default: in the scope of whoever reads it. */
  scope?(): Scope;
}

export interface Layer {
  names(): string[];
  /** A value that is a template is evaluated now. */
  get(name: string): Binding | undefined;
  /** Where it is set, the strongest first. */
  origins(name: string): Origin[];
  /** In Ansible's dialect, a value of this layer finds under its own name what it hides. */
  seesPastItself?: boolean;
}

/** Where in a repository a scope belongs. Only Ansible's dialect asks. */
export interface Setting {
  /** The folder of its role, and of those that included that one. */
  roles: string[];
  /** The layers that count for a host in `hostvars`, beside its inventory's. `shared` is seen only by its values. */
  acrossHosts(isOwn: boolean): { strong: Layer[]; learnt: Layer[]; shared: Layer[] };
}

const NOWHERE: Setting = { roles: [], acrossHosts: () => ({ strong: [], learnt: [], shared: [] }) };

export class Scope {
  readonly layers: Layer[];

  /** `strong` beats `local`, which beats `weak`. In each, the strongest comes first. */
  constructor(
    private readonly strong: Layer[],
    private readonly local: Layer[],
    private readonly weak: Layer[],
    readonly setting = NOWHERE,
  ) {
    this.layers = strong.concat(local, weak);
  }

  get(name: string): Binding | undefined {
    for (const layer of this.layers) {
      const binding = layer.get(name);
      if (binding) return binding;
    }
    return undefined;
  }

  names(): string[] {
    return this.layers.flatMap((layer) => layer.names());
  }

  /** Where a variable is set, the strongest first. */
  origins(name: string): Origin[] {
    return this.layers.flatMap((layer) => layer.origins(name));
  }

  /** Each once, in the order in which they are first set. */
  namesFromWeakest(): string[] {
    return [...new Set([...this.layers].reverse().flatMap((layer) => layer.names()))];
  }

  /** With a role's arguments or an entry's `vars`. */
  withLocal(layer: Layer): Scope {
    return new Scope(this.strong, [layer, ...this.local], this.weak, this.setting);
  }

  /** With a loop's item, which nothing beats. */
  withItem(name: string, get: () => Binding): Scope {
    const layer: Layer = {
      names: () => [name],
      get: (asked) => (asked === name ? get() : undefined),
      origins: () => [],
    };
    return this.withStrong(layer);
  }

  withStrong(layer: Layer): Scope {
    return new Scope([layer, ...this.strong], this.local, this.weak, this.setting);
  }
}
