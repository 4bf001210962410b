// Reads variables as Ansible does: each text in a value is a template, evaluated when it is read, in the reader's scope.

import { remember } from "../../common/index.js";
import { Wrapped } from "../../config/index.js";
import {
  type AnsibleEnvironment,
  copyOf,
  Deferred,
  Marker,
  mayBeTemplate,
  toMarker,
  type Variables,
  viewOf,
} from "../../jinja/index.js";
import { Dict, pythonError, str, TemplateError, type Value } from "../../python/index.js";
import type { CurrentFile } from "../current-file.js";
import { variablesFrom } from "../engine.js";
import type { Binding, Layer, Scope } from "../scope.js";

/** The evaluation of one file, field or condition. */
export interface Reading {
  readonly file: CurrentFile;
  /** Each secret is then a marker, to learn what comes out without them. */
  readonly withholdsSecrets: boolean;
  environmentFor(text: string): AnsibleEnvironment;
  withoutSecrets(binding: Binding): Value;
  /** A text that holds a secret from code is never evaluated: a generated password may well hold `{{`. */
  holdsSecret(text: string): boolean;
  open(wrapped: Wrapped): Value;
  /** A variable's original, as the engine's value. */
  convert(original: unknown): Value;
  placeOf(container: Value, key: Value): string | undefined;
  templarOf(scope: Scope): Templar;
  /** Look-ups that are called meanwhile see this templar's variables. */
  within(templar: Templar, work: () => Value): Value;
}

/** Where a value is written. */
interface Site {
  /** `sites[0].port`. */
  path: string;
  place(): string;
  /** A key inside it may be a secret too. */
  isSecret?: boolean;
}

const OPEN = Symbol("being evaluated");

/** One scope, for as long as one file or field is evaluated. Nothing that a template changes outlasts it. */
export class Templar {
  /** By container and key. */
  readonly #results = new Map<object, Map<Value, Value | typeof OPEN>>();

  /** `fallback` has the variables that nobody sets: facts, and Ansible's own. */
  constructor(
    readonly reading: Reading,
    readonly scope: Scope,
    private readonly fallback: (name: string, templar: Templar) => Value | undefined,
  ) {}

  /** With more variables, which are not evaluated. */
  with(values: Map<string, Value>): Templar {
    const layer: Layer = {
      names: () => [...values.keys()],
      get: (name) => (values.has(name) ? { original: values.get(name), isFinal: true } : undefined),
      origins: () => [],
    };
    return new Templar(this.reading, this.scope.withStrong(layer), this.fallback);
  }

  /** A new copy on each call. */
  variable(name: string): Value | undefined {
    const own = this.declared(name);
    return own === undefined ? this.fallback(name, this) : own;
  }

  /** Only a variable that somebody has set. */
  declared(name: string): Value | undefined {
    for (const layer of this.scope.layers) {
      const binding = layer.get(name);
      // An argument such as `port: "{{ port + 1 }}"` reads what it hides.
      if (!binding || (layer.seesPastItself && this.#results.get(layer)?.get(name) === OPEN)) continue;
      return this.#read(binding, layer, name);
    }
    return undefined;
  }

  /** Any value of a YAML file. */
  evaluate(value: Value, site: Site): Value {
    return now(this.#derive(value, {}, null, site, true));
  }

  /** Runs the template of this text with these variables. It gets one copy of each. */
  run(text: string, work: (environment: AnsibleEnvironment, variables: Variables) => Value): Value {
    const environment = this.reading.environmentFor(text);
    const copies = new Map<string, { value: Value | undefined }>();
    const get = (name: string): Value | undefined =>
      remember(copies, name, () => ({ value: this.variable(name) })).value;
    const variables = variablesFrom({ get, names: () => this.scope.names() }, environment.globals);
    return this.reading.within(this, () => work(environment, variables));
  }

  #read(binding: Binding, layer: Layer, name: string): Value {
    const { reading } = this;
    if (binding.secret && reading.withholdsSecrets) return reading.withoutSecrets(binding);
    reading.file.isSecret ||= binding.secret === true;
    const templar = binding.scope ? reading.templarOf(binding.scope()) : this;
    const site = { path: name, place: () => layer.origins(name)[0]?.place ?? "code" };
    return now(templar.#derive(reading.convert(binding.original), layer, name, site, !binding.isFinal));
  }

  #derive(item: Value, container: object, key: Value, site: Site, holdsTemplates: boolean): Value {
    if (item instanceof Wrapped) {
      const inner = { path: site.path, place: site.place, isSecret: site.isSecret || item.isSecret };
      const evaluates = holdsTemplates && item.holdsTemplates;
      return new Deferred(() => now(this.#derive(this.#open(item, site), container, key, inner, evaluates)));
    }
    if (typeof item === "string") {
      const isTemplate = holdsTemplates && mayBeTemplate(item) && (site.isSecret || !this.reading.holdsSecret(item));
      return isTemplate ? new Deferred(() => this.#evaluateOnce(item, container, key, site)) : item;
    }
    return viewOf(item, (child, parent, index) =>
      typeof child === "object" || (typeof child === "string" && mayBeTemplate(child))
        ? this.#derive(child, parent, index, this.#siteWithin(site, parent, index), holdsTemplates)
        : child,
    );
  }

  #open(wrapped: Wrapped, site: Site): Value {
    try {
      return this.reading.open(wrapped);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      return toMarker(error).from(describe(site));
    }
  }

  #evaluateOnce(text: string, container: object, key: Value, site: Site): Value {
    const results = remember(this.#results, container, () => new Map());
    const known = results.get(key);
    if (known === OPEN)
      return new Marker({}, pythonError("RecursionError", "a variable depends on itself")).from(describe(site));
    if (known !== undefined) return copyOf(known);
    results.set(key, OPEN);
    if (site.isSecret) this.reading.file.conceal();
    try {
      const found = this.run(text, (environment, variables) => environment.evaluateValue(text, variables));
      const result = found instanceof Marker && site.path ? found.from(describe(site)) : found;
      results.set(key, result);
      return copyOf(result);
    } finally {
      if (results.get(key) === OPEN) results.delete(key);
    }
  }

  #siteWithin(site: Site, container: Dict | Value[], key: Value): Site {
    if (site.isSecret || !site.path) return site;
    return {
      path: container instanceof Dict ? `${site.path}.${str(key)}` : `${site.path}[${key}]`,
      place: () => this.reading.placeOf(container, key) ?? site.place(),
    };
  }
}

function now(value: Value): Value {
  return value instanceof Deferred ? value.work() : value;
}

function describe({ path, place }: Site): string {
  return `${path}, set at ${place()}`;
}
