// Evaluates one file, field or condition in Ansible's dialect.

import { dirname } from "node:path";
import { remember } from "../../common/index.js";
import { FIXED_SETTINGS, type Wrapped } from "../../config/index.js";
import {
  type AnsibleEnvironment,
  type Conversion,
  Marker,
  mayBeTemplate,
  omit,
  settle,
  withOptionNames,
} from "../../jinja/index.js";
import { Dict, isList, str, TemplateRuntimeError, typeError, type Value, writeJson } from "../../python/index.js";
import type { CurrentFile } from "../current-file.js";
import type { Binding, Scope, Setting } from "../scope.js";
import { templateVariables } from "./built-ins.js";
import type { Caller, EnvironmentChooser, Environments } from "./environments.js";
import { fallbackOfTask } from "./hosts.js";
import { type Reading, Templar } from "./templar.js";
import { readExactly } from "./text.js";
import type { Ground, TemplateFile } from "./types.js";

/** What all the evaluations of one attempt share. */
export interface Common {
  ground: Ground;
  environments: Environments;
  /** It leaves what is wrapped as it is, unlike a host's copies outside the dialect. */
  conversion: Conversion;
  searchPathOf(setting: Setting): readonly string[];
  withoutSecrets(binding: Binding): Value;
}

const withheld = new Marker({}, new TemplateRuntimeError("a secret is withheld"));

/** Its methods throw a `TemplateError`. */
export class Evaluation implements Reading, Caller {
  readonly ground: Ground;
  /** These two are for look-ups, and change as the evaluation goes on. */
  templar: Templar;
  searchPath: readonly string[];
  #chooseEnvironment: EnvironmentChooser | undefined;
  readonly #templars = new Map<Scope, Templar>();
  /** Strings that a template spells out, and that look like templates. Ansible evaluates them in a few places. */
  readonly #embedded = new Set<string>();
  #isCondition = false;

  constructor(
    private readonly common: Common,
    readonly file: CurrentFile,
    scope: Scope,
    readonly withholdsSecrets = false,
  ) {
    this.ground = common.ground;
    this.templar = this.templarOf(scope);
    this.searchPath = common.searchPathOf(scope.setting);
  }

  renderFile(template: TemplateFile): string {
    this.searchPath = this.searchPath.concat(dirname(template.path));
    const result = this.#evaluateFile(template, withTemplates(this.searchPath));
    if (result === omit) throw typeError("the template gives only 'omit'");
    return result === null ? "" : str(settle(result, true));
  }

  /** As the `content` of Ansible's `copy`. */
  renderContent(text: Value): string {
    const value = this.value(text);
    if (value === null)
      throw typeError("the content is None. Text that may be empty needs at least a newline or {{ '' }}");
    return value instanceof Dict || isList(value) ? writeJson(value, new Map()) : str(value);
  }

  /** With nothing left to evaluate. `omit` gives None. */
  value(written: Value): Value {
    return this.#settle(this.#evaluate(written));
  }

  variable(name: string): Value {
    const value = this.templar.variable(name);
    return this.#settle(value === undefined ? new Marker({ name }) : value);
  }

  condition(written: string): Value {
    const isWrapped = /^\{[{%#].*[}%#]\}$/s.test(written);
    const expression = isWrapped ? this.value(written) : written;
    if (typeof expression !== "string") return expression;
    // Text that a template gave may come from a host, so it is not evaluated.
    if (isWrapped) throw typeError("the condition gives text. Leave out the {{ }}");
    const result = this.templar.run(expression, (environment, variables) => {
      this.#isCondition = true;
      return environment.evaluateExpression(expression, variables);
    });
    return settle(result, true);
  }

  environmentFor(text: string): AnsibleEnvironment {
    this.#chooseEnvironment ??= this.common.environments.chooserIn(withTemplates(this.searchPath));
    return this.#chooseEnvironment(text);
  }

  withoutSecrets(binding: Binding): Value {
    return this.common.withoutSecrets(binding);
  }

  holdsSecret(text: string): boolean {
    return this.ground.target.secretValues?.some((secret) => mayBeTemplate(secret) && text.includes(secret)) ?? false;
  }

  open(wrapped: Wrapped): Value {
    if (!wrapped.isSecret) return wrapped.open();
    if (this.withholdsSecrets) return withheld;
    const value = wrapped.open();
    this.file.isSecret = true;
    this.ground.around.secrets.learn(value);
    return value;
  }

  convert(original: unknown): Value {
    return this.common.conversion.convert(original);
  }

  placeOf(container: Value, key: Value): string | undefined {
    return this.ground.placeOf(container, key);
  }

  templarOf(scope: Scope): Templar {
    return remember(this.#templars, scope, () => new Templar(this, scope, fallbackOfTask(this.ground)));
  }

  within(templar: Templar, work: () => Value): Value {
    const { environments } = this.common;
    const { caller } = environments;
    const outer = this.templar;
    const isCondition = this.#isCondition;
    environments.caller = this;
    this.templar = templar;
    this.#isCondition = false;
    try {
      const result = work();
      if (!this.withholdsSecrets || !this.file.isSecret) return result;
      // A function or a look-up has given a secret, so this one value is withheld.
      this.file.isSecret = false;
      return withheld;
    } finally {
      environments.caller = caller;
      this.templar = outer;
      this.#isCondition = isCondition;
    }
  }

  embed(text: string): Value {
    this.#embedded.add(text);
    return this.#isCondition ? this.#evaluate(text) : text;
  }

  evaluateTerm(text: string): Value {
    return this.#embedded.has(text) ? this.#evaluate(text) : text;
  }

  renderTemplate(template: TemplateFile, given: Map<string, Value>): Value {
    return this.#evaluateFile(template, [dirname(template.path), ...withTemplates(this.searchPath)], given);
  }

  #evaluateFile(
    { name, path, destination, jinja }: TemplateFile,
    folders: string[],
    given?: Map<string, Value>,
  ): Value {
    const { text, isEncrypted } = readExactly(path, this.ground);
    if (isEncrypted) this.file.conceal(path);
    const own = templateVariables(name, path, destination, this.ground);
    for (const [key, value] of given ?? []) own.set(key, value);
    const syntax = Object.fromEntries(Object.entries(jinja).filter(([key]) => !FIXED_SETTINGS.includes(key)));
    const options = withOptionNames(syntax);
    // The template's own text may be the secret.
    if (this.file.isSecret) options.bytecodeCache = null;
    const outer = this.#chooseEnvironment;
    this.#chooseEnvironment = this.common.environments.chooserIn(folders);
    try {
      return this.templar
        .with(own)
        .run(text, (environment, variables) => environment.evaluateFile(text, path, options, variables));
    } finally {
      this.#chooseEnvironment = outer;
    }
  }

  #settle(value: Value): Value {
    return value === omit ? null : settle(value, true, this.withholdsSecrets ? isWithheld : undefined);
  }

  #evaluate(written: Value): Value {
    return this.templar.evaluate(written, { path: "", place: () => this.file.label });
  }
}

function isWithheld(value: Value): boolean {
  return value instanceof Marker && value.error === withheld.error;
}

function withTemplates(folders: readonly string[]): string[] {
  return folders.flatMap((folder) => [`${folder}/templates`, folder]);
}
