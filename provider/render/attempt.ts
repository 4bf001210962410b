import { ExitCode, remember, TmplError } from "../common/index.js";
import { type Field, isVault, type Vault } from "../config/index.js";
import type { JinjaSettings } from "../config/types.js";
import type { Environment, Template } from "../jinja/index.js";
import type { Undefined, Value } from "../python/index.js";
import { countAsPasses, TemplateError, textOf, withinBudget } from "../python/index.js";
import { equip } from "./additions.js";
import { commonOf } from "./ansible/common.js";
import { type Common, Evaluation } from "./ansible/evaluation.js";
import { hintAtHeader, hintAtValue } from "./ansible/hints.js";
import type { BlockingTasks } from "./blocking/index.js";
import { fileBudget } from "./budget.js";
import { CurrentFile } from "./current-file.js";
import { evaluateWith, renderWith, type VariableSource } from "./engine.js";
import { type Answers, hostGlobals, type Question } from "./host-globals.js";
import type { Job, Rendered, Snippet } from "./jobs.js";
import { blamePlugins } from "./lib/index.js";
import type { Replay } from "./replay.js";
import { requirePrintable, settle } from "./results.js";
import type { Scope } from "./scope.js";
import type { Secrets } from "./secrets.js";
import type { Lasting, Stage } from "./stage.js";
import type { Surroundings } from "./surroundings.js";
import type { Templates } from "./templates.js";
import { HostVariables } from "./variables.js";

/** Messages wait in memory until the render ends, so they count against its budget. */
const PASSES_IN_MESSAGE = 100;

/** Ends an attempt that needs an answer from the host. */
export class Unanswered extends Error {}

/** A mistake in a variable's own template. It passes unchanged through the template that read the variable. */
export class VariableError extends TmplError {}

/** One go at a host's templates, in order. It is abandoned if one needs an answer that the host has yet to give. */
export class Attempt implements Surroundings {
  readonly baseDir: string;
  readonly secrets: Secrets;
  readonly vault: Vault;
  readonly replay: Replay;
  readonly tasks: BlockingTasks;
  readonly resolved: Map<string, string>;
  readonly messages: [level: "info" | "warning", message: string][] = [];
  file = new CurrentFile("", "");
  question: Question | undefined;
  /** The hosts whose facts, in Ansible's form, were read and are not known yet. */
  readonly wantedFacts = new Set<string>();
  readonly variables: HostVariables;
  readonly #environments = new Map<string, Environment>();
  #common: Common | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly lasting: Lasting,
  ) {
    ({ secrets: this.secrets, replay: this.replay, tasks: this.tasks, resolved: this.resolved } = lasting);
    this.baseDir = stage.templates.baseDir;
    this.variables = new HostVariables(lasting.secrets, () => {
      this.file.isSecret = true;
    });
    this.vault = lasting.vault;
  }

  get isAnsible(): boolean {
    return this.stage.ansible !== undefined;
  }

  /** It has needed an answer from a host. */
  get isAbandoned(): boolean {
    return this.question !== undefined || this.wantedFacts.size > 0;
  }

  /** The variables about the host and the configuration, which no scope has. */
  get globalNames(): string[] {
    return Object.keys(this.#hostGlobals());
  }

  print(text: string): void {
    countAsPasses(PASSES_IN_MESSAGE);
    this.messages.push(["info", this.file.show(text)]);
  }

  warn(message: string): void {
    countAsPasses(PASSES_IN_MESSAGE);
    this.messages.push(["warning", message]);
  }

  noteVarying(cause: string): void {
    this.warn(`${this.file.label}: ${cause} gives another result on every run.`);
  }

  /** Throws a `TmplError` or `Unanswered`. */
  render(job: Job): Rendered {
    const { text, source, templates = this.stage.templates } = job;
    const written = text ?? readTemplate(job, templates);
    const file = new CurrentFile(source, written, job.secret, job.isValue);
    if (this.isAnsible) {
      const template = {
        name: job.name ?? source,
        path: source,
        destination: job.destination ?? null,
        jinja: job.jinja,
      };
      const render = (evaluation: Evaluation): string =>
        text === undefined ? evaluation.renderFile(template) : evaluation.renderContent(text);
      return { text: this.#runInDialect(file, job.scope, render), secret: file.isSecret };
    }
    // A template that was encrypted runs from its text, which no cache on disk ever sees.
    const isEncrypted = text === undefined && isVault(written) && this.vault.hasPassword;
    const inline = isEncrypted ? this.vault.open(written, source, ExitCode.render).text : text;
    if (isEncrypted) file.conceal();
    this.#hint(hintAtHeader(source, inline ?? written));
    const environment = this.#environmentFor(job.jinja, templates);
    // The template's own text may be the secret. This environment is dropped after the file.
    if (job.secret) environment.bytecodeCache = null;
    const load = (): Template =>
      inline === undefined
        ? environment.getTemplate(templates.nameOf(source))
        : this.lasting.snippets.get(environment, inline);
    return { text: this.#run(file, job, (variables) => renderWith(load(), variables)), secret: file.isSecret };
  }

  /** Throws as `render` does. It may be called while a template runs, by a variable that is a template itself. */
  evaluate(snippet: Snippet, withholdsSecrets = false): { value: Value; secret: boolean } {
    const { text, kind, source, scope } = snippet;
    const file = new CurrentFile(source, text, false, true);
    const environment = this.#environmentFor(snippet.jinja, this.stage.templates, kind === "name");
    const value = this.#run(file, { scope, withholdsSecrets }, (variables) => {
      const template = this.lasting.snippets.get(environment, text, kind === "expression");
      return kind === "expression" ? settle(evaluateWith(template, variables)) : renderWith(template, variables);
    });
    return { value, secret: file.isSecret };
  }

  /** `evaluate`, in Ansible's dialect. */
  inDialect(
    { place, value: written }: Pick<Field, "place" | "value">,
    scope: Scope,
    work: (evaluation: Evaluation) => Value,
    withholdsSecrets = false,
  ): { value: Value; secret: boolean } {
    const file = new CurrentFile(place, textOf(written) ?? "", false, true);
    return { value: this.#runInDialect(file, scope, work, withholdsSecrets), secret: file.isSecret };
  }

  #runInDialect<Result>(
    file: CurrentFile,
    scope: Scope,
    work: (evaluation: Evaluation) => Result,
    withholds = false,
  ): Result {
    this.#common ??= commonOf(this, this.stage, this.lasting);
    const evaluation = new Evaluation(this.#common, file, scope, withholds);
    return this.#as(file, () => withinBudget(fileBudget(), () => work(evaluation)));
  }

  #run<Result>(
    file: CurrentFile,
    { scope, own = {}, withholdsSecrets }: Pick<Job, "scope" | "own"> & { withholdsSecrets?: boolean },
    work: (variables: VariableSource) => Result,
  ): Result {
    const { variables } = this;
    const read = new Set<unknown>();
    const get = (name: string): Value | undefined => {
      if (Object.hasOwn(own, name)) return variables.copyOf(own[name]);
      const binding = scope.get(name);
      if (!binding) return undefined;
      if (withholdsSecrets) return variables.withoutSecrets(binding);
      if (!read.has(binding.original) && !binding.withheld) this.#hint(hintAtValue(name, binding.original, scope));
      read.add(binding.original);
      file.isSecret ||= variables.isSecret(binding);
      return variables.copyOf(binding.original);
    };
    try {
      return this.#as(file, () => work({ get, names: () => [...Object.keys(own), ...scope.names()] }));
    } finally {
      if (file.isSecret) {
        variables.distrustChanged(read);
        // An imported module may keep the secret too. The next file to import it runs it anew.
        this.#environments.clear();
      }
    }
  }

  /** Does the work with this as the current file, whose errors become a `TmplError`. */
  #as<Result>(file: CurrentFile, work: () => Result): Result {
    const outer = this.file;
    this.file = file;
    try {
      const result = work();
      if (this.isAbandoned) throw new Unanswered();
      return result;
    } catch (error) {
      if (this.isAbandoned) throw new Unanswered();
      if (!(error instanceof TemplateError)) throw error;
      if (error.cause instanceof VariableError) throw error.cause;
      throw new TmplError(ExitCode.render, file.showError(error) + blamePlugins(error, this.stage.libraries));
    } finally {
      this.file = outer;
    }
  }

  #hint(message: string | undefined): void {
    if (message) this.warn(message);
  }

  #environmentFor(settings: JinjaSettings, templates: Templates, isForNames = false): Environment {
    return remember(this.#environments, `${JSON.stringify(settings)}${isForNames}${templates.roleFolders[0]}`, () => {
      const environment = templates.environment(settings, (value) => this.#warnOfUndefined(value));
      equip(environment, this.stage, this, this.#hostGlobals());
      if (isForNames) environment.finalize = requirePrintable;
      return environment;
    });
  }

  #hostGlobals(): Record<string, () => unknown> {
    return hostGlobals(this.stage, (question) => this.#need(question));
  }

  #need<Name extends Question>(question: Name): Required<Answers>[Name] {
    const answer = this.lasting.answers[question];
    if (answer !== undefined) return answer as Required<Answers>[Name];
    this.question ??= question;
    throw new TemplateError(`the host has not been asked for its ${question} yet`);
  }

  #warnOfUndefined({ origin, message }: Undefined): void {
    const place = this.file.placeOf(origin.location?.());
    this.warn(`${place}: an undefined value is printed: ${this.file.showQuoted(message)}`);
  }
}

function readTemplate({ source, own }: Job, templates: Templates): string {
  try {
    return templates.textOf(source);
  } catch (error) {
    if (!own || !(error instanceof TmplError) || error.message.includes(": cannot be read: ")) throw error;
    const remedy = 'To copy it as it is, set "translate: false", or in mkdot\'s dialect list it under "files".';
    throw new TmplError(error.exitCode, `${error.message} ${remedy}`);
  }
}
