// Evaluates one file, field or condition in Ansible's dialect.

import { dirname } from "node:path";
import { remember } from "../../common/index.js";
import { ansibleSearchPath, FIXED_SETTINGS, type Wrapped } from "../../config/index.js";
import type { JinjaSettings } from "../../config/types.js";
import {
  AnsibleEnvironment,
  type Conversion,
  Marker,
  mayBeTemplate,
  omit,
  Plugin,
  settle,
  type ValuePrograms,
  type Variables,
  withOptionNames,
} from "../../jinja/index.js";
import {
  builtin,
  type Callable,
  Dict,
  findMethod,
  isList,
  str,
  TemplateRuntimeError,
  textOf,
  truthy,
  typeError,
  type Value,
  writeJson,
} from "../../python/index.js";
import type { CurrentFile } from "../current-file.js";
import type { Binding, Scope } from "../scope.js";
import { localTime, templateVariables } from "./built-ins.js";
import { fallbackOfTask } from "./hosts.js";
import { lookUpFunctions } from "./look-ups/index.js";
import { type Reading, Templar } from "./templar.js";
import { readExactly } from "./text.js";
import type { Ground } from "./types.js";

/** What all the evaluations of one attempt share. */
export interface Common extends Ground {
  programs: ValuePrograms;
  /** One of ours or of a library. It is found only where it is called. */
  findFunction(name: string): Callable | undefined;
  filters: Record<string, unknown>;
  tests: Record<string, unknown>;
  /** It leaves what is wrapped as it is, unlike a host's copies outside the dialect. */
  conversion: Conversion;
  withoutSecrets(binding: Binding): Value;
}

/** A template's file. */
interface TemplateFile {
  /** As it was asked for. */
  name: string;
  path: string;
  destination: string | null;
  jinja: JinjaSettings;
}

const withheld = new Marker({}, new TemplateRuntimeError("a secret is withheld"));

function isWithheld(value: Value): boolean {
  return value instanceof Marker && value.error === withheld.error;
}

/** Its methods throw a `TemplateError`. */
export class Evaluation implements Reading {
  #environment: AnsibleEnvironment | undefined;
  #templar: Templar;
  readonly #templars = new Map<Scope, Templar>();
  /** Strings that a template spells out, and that look like templates. Ansible evaluates them in a few places. */
  readonly #embedded = new Set<string>();
  readonly #searchPath: string[];
  #isCondition = false;
  #globals: Record<string, Value> | undefined;

  constructor(
    private readonly common: Common,
    readonly file: CurrentFile,
    scope: Scope,
    readonly withholdsSecrets = false,
  ) {
    this.#templar = this.templarOf(scope);
    this.#searchPath = ansibleSearchPath(scope.setting.roles, common.around.baseDir);
  }

  get environment(): AnsibleEnvironment {
    this.#environment ??= this.#environmentIn(withTemplates(this.#searchPath));
    return this.#environment;
  }

  renderFile(template: TemplateFile): string {
    this.#searchPath.push(dirname(template.path));
    const result = this.#evaluateFile(template, withTemplates(this.#searchPath), new Map());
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
    const value = this.#templar.variable(name);
    return this.#settle(value === undefined ? new Marker({ name }) : value);
  }

  #settle(value: Value): Value {
    return value === omit ? null : settle(value, true, this.withholdsSecrets ? isWithheld : undefined);
  }

  condition(written: string): Value {
    const isWrapped = /^\{[{%#].*[}%#]\}$/s.test(written);
    const expression = isWrapped ? this.value(written) : written;
    if (typeof expression !== "string") return expression;
    // Text that a template gave may come from a host, so it is not evaluated.
    if (isWrapped) throw typeError("the condition gives text. Leave out the {{ }}");
    const evaluate = (variables: Variables): Value => {
      this.#isCondition = true;
      return this.environment.evaluateExpression(expression, variables);
    };
    return settle(this.#templar.run(evaluate), true);
  }

  withoutSecrets(binding: Binding): Value {
    return this.common.withoutSecrets(binding);
  }

  holdsSecret(text: string): boolean {
    return this.common.target.secretValues?.some((secret) => mayBeTemplate(secret) && text.includes(secret)) ?? false;
  }

  open(wrapped: Wrapped): Value {
    if (!wrapped.isSecret) return wrapped.open();
    if (this.withholdsSecrets) return withheld;
    const value = wrapped.open();
    this.file.isSecret = true;
    this.common.around.secrets.learn(value);
    return value;
  }

  convert(original: unknown): Value {
    return this.common.conversion.convert(original);
  }

  placeOf(container: Value, key: Value): string | undefined {
    return this.common.placeOf(container, key);
  }

  templarOf(scope: Scope): Templar {
    return remember(this.#templars, scope, () => new Templar(this, scope, fallbackOfTask(this.common)));
  }

  within(templar: Templar, work: () => Value): Value {
    const [outer, isCondition] = [this.#templar, this.#isCondition];
    [this.#templar, this.#isCondition] = [templar, false];
    try {
      const result = work();
      if (!this.withholdsSecrets || !this.file.isSecret) return result;
      // A function or a look-up has given a secret, so this one value is withheld.
      this.file.isSecret = false;
      return withheld;
    } finally {
      [this.#templar, this.#isCondition] = [outer, isCondition];
    }
  }

  #evaluateFile({ name, path, destination, jinja }: TemplateFile, folders: string[], given: Map<string, Value>): Value {
    const { common } = this;
    const outer = this.#environment;
    const { text, isEncrypted } = readExactly(path, common);
    if (isEncrypted) this.file.conceal(path);
    const own = new Map([...templateVariables(name, path, destination, common), ...given]);
    const syntax = Object.fromEntries(Object.entries(jinja).filter(([key]) => !FIXED_SETTINGS.includes(key)));
    // The template's own text may be the secret.
    const options = { ...withOptionNames(syntax), ...(this.file.isSecret && { bytecodeCache: null }) };
    const environment = this.#environmentIn(folders);
    this.#environment = environment;
    try {
      return this.#templar.with(own).run((variables) => environment.evaluateFile(text, path, options, variables));
    } finally {
      this.#environment = outer;
    }
  }

  /** A new one each time, since it keeps the modules that are imported, with their state. */
  #environmentIn(folders: string[]): AnsibleEnvironment {
    const { common } = this;
    const hooks = {
      findFunction: (name: string): Callable | undefined => {
        const found = common.findFunction(name);
        return found && common.isVoid() ? builtin("nothing(*args, **kwargs)", () => "") : found;
      },
      embed: (text: string): Value => {
        this.#embedded.add(text);
        return this.#isCondition ? this.#evaluate(text) : text;
      },
    };
    this.#globals ??= this.#makeGlobals();
    const additions = { hooks, filters: common.filters, tests: common.tests, globals: this.#globals };
    const environment = new AnsibleEnvironment(common.templatesIn(folders).root, additions, common.programs);
    environment.onVaryingOutput((cause) => common.around.noteVarying(cause));
    return environment;
  }

  #makeGlobals(): Record<string, Value> {
    const { common } = this;
    const now = builtin("now(utc?, fmt?)", (isUtc: Value = false, format: Value = null) => {
      common.around.noteVarying("now()");
      const time = localTime(new Date(), truthy(isUtc));
      return truthy(format)
        ? (findMethod(time, "strftime") as Callable).call(undefined as never, [time, format])
        : time;
    });
    const undef = builtin("undef(hint?)", (hint: Value = null) => {
      if (hint !== null && textOf(hint) === undefined) throw typeError("the hint of undef() must be text");
      return new Marker({ hint: textOf(hint) || "a mandatory variable has not been given a value" });
    });
    const lookUps = lookUpFunctions({
      ground: common,
      templar: () => this.#templar,
      searchPath: () => this.#searchPath,
      evaluateTerm: (text) => (this.#embedded.has(text) ? this.#evaluate(text) : text),
      renderTemplate: (template, given) =>
        this.#evaluateFile(template, [dirname(template.path), ...withTemplates(this.#searchPath)], given),
    });
    return { omit, now, undef: new Plugin(undef, { takesMarkers: true }), ...lookUps };
  }

  #evaluate(written: Value): Value {
    return this.#templar.evaluate(written, { path: "", place: () => this.file.label });
  }
}

function withTemplates(folders: string[]): string[] {
  return folders.flatMap((folder) => [`${folder}/templates`, folder]);
}
