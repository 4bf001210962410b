import { ExitCode, TmplError } from "../common/index.js";
import type { JinjaSettings } from "../config/types.js";
import type { Environment } from "../jinja/index.js";
import type { Dict, Undefined, Value } from "../python/index.js";
import { countAsPasses, TemplateError } from "../python/index.js";
import type { BlockingTasks } from "./blocking/index.js";
import { CurrentFile } from "./current-file.js";
import { renderWith } from "./engine.js";
import { templateFunctions } from "./functions.js";
import { type Answers, hostGlobals, type Question, type Setting } from "./host-globals.js";
import type { Library } from "./lib/types.js";
import type { Replay } from "./replay.js";
import type { Secrets } from "./secrets.js";
import type { Surroundings } from "./surroundings.js";
import type { Templates } from "./templates.js";
import type { RenderTarget } from "./types.js";
import { HostVariables } from "./variables.js";

/** Messages wait in memory until the render ends, so they count against its budget. */
const PASSES_IN_MESSAGE = 100;

/** One template to render. */
export interface Job {
  /** The absolute path of the template or, with `text`, its name in messages. */
  source: string;
  text?: string;
  jinja: JinjaSettings;
  /** Variables of this template alone. */
  own?: Record<string, Value>;
  secret?: boolean;
}

export interface Rendered {
  text: string;
  secret: boolean;
}

/** All that one host's templates are rendered with. */
export interface Stage extends Setting {
  target: RenderTarget;
  variables: Dict;
  templates: Templates;
  libraries: Library[];
}

/** What outlasts an attempt. */
export interface Lasting {
  secrets: Secrets;
  replay: Replay;
  tasks: BlockingTasks;
  resolved: Map<string, string>;
  answers: Answers;
}

/** One go at a host's templates, in order. It is abandoned if one needs an answer that the host has yet to give. */
export class Attempt implements Surroundings {
  readonly baseDir: string;
  readonly secrets: Secrets;
  readonly replay: Replay;
  readonly tasks: BlockingTasks;
  readonly resolved: Map<string, string>;
  readonly messages: [level: "info" | "warning", message: string][] = [];
  file = new CurrentFile("", "");
  question: Question | undefined;
  readonly #variables: HostVariables;
  readonly #environments = new Map<string, Environment>();

  constructor(
    private readonly stage: Stage,
    private readonly lasting: Lasting,
  ) {
    ({ secrets: this.secrets, replay: this.replay, tasks: this.tasks, resolved: this.resolved } = lasting);
    this.baseDir = stage.templates.baseDir;
    this.#variables = new HostVariables(stage.variables, stage.target);
  }

  print(text: string): void {
    countAsPasses(PASSES_IN_MESSAGE);
    this.messages.push(["info", this.file.show(text)]);
  }

  warn(message: string): void {
    countAsPasses(PASSES_IN_MESSAGE);
    this.messages.push(["warning", message]);
  }

  /** Throws a `TmplError`, which means nothing if `question` has been set. */
  render(job: Job): Rendered {
    const { templates } = this.stage;
    const variables = this.#variables;
    const file = new CurrentFile(job.source, job.text ?? readTemplate(job, templates), job.secret);
    this.file = file;
    const read = new Set<string>();
    const get = (name: string): Value | undefined => {
      if (job.own && Object.hasOwn(job.own, name)) return variables.copyOf(job.own[name]);
      read.add(name);
      file.isSecret ||= variables.isSecret(name);
      return variables.get(name);
    };
    const names = (): string[] => [...Object.keys(job.own ?? {}), ...variables.names()];

    const environment = this.#environmentFor(job.jinja);
    // The template's own text may be the secret. This environment is dropped after the file.
    if (job.secret) environment.bytecodeCache = null;
    try {
      const template =
        job.text === undefined
          ? environment.getTemplate(templates.nameOf(job.source))
          : environment.fromString(job.text);
      return { text: renderWith(template, { get, names }), secret: file.isSecret };
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      throw new TmplError(ExitCode.render, file.showError(error).replace(/(?<=^| {2}from )<template>/gm, job.source));
    } finally {
      if (file.isSecret) {
        variables.distrustChanged(read);
        // An imported module may keep the secret too. The next file to import it runs it anew.
        this.#environments.clear();
      }
    }
  }

  #environmentFor(settings: JinjaSettings): Environment {
    const key = JSON.stringify(settings);
    const environment = this.#environments.get(key) ?? this.#makeEnvironment(settings);
    this.#environments.set(key, environment);
    return environment;
  }

  #makeEnvironment(settings: JinjaSettings): Environment {
    const { templates, libraries } = this.stage;
    const environment = templates.environment(settings, (value) => this.#warnOfUndefined(value));
    const merged = <Table>(tables: Table[]): Table => Object.assign({}, ...tables);
    environment.filters = merged([environment.filters, ...libraries.map(({ filters }) => filters)]);
    environment.tests = merged([environment.tests, ...libraries.map(({ tests }) => tests)]);
    const globals = merged([
      environment.globals,
      templateFunctions(this),
      ...libraries.map((one) => one.globals(this)),
    ]);
    for (const [name, get] of Object.entries(hostGlobals(this.stage, (question) => this.#need(question)))) {
      if (!Object.hasOwn(globals, name)) Object.defineProperty(globals, name, { get, enumerable: true });
    }
    environment.globals = globals;
    return environment;
  }

  #need<Name extends Question>(question: Name): Required<Answers>[Name] {
    const answer = this.lasting.answers[question];
    if (answer !== undefined) return answer as Required<Answers>[Name];
    this.question ??= question;
    throw new TemplateError(`the host has not been asked for its ${question} yet`);
  }

  #warnOfUndefined({ origin, message }: Undefined): void {
    const { filename = this.file.label, lineno } = origin.location?.() ?? {};
    const place = lineno === undefined ? filename : `${filename}:${lineno}`;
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
