import { ExitCode, remember, settleAll, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { Problems, Vault } from "../config/index.js";
import { Snippets, type ValuePrograms } from "../jinja/index.js";
import type { HostFacts } from "./ansible/facts/index.js";
import { Attempt, Unanswered } from "./attempt.js";
import { BlockingTasks } from "./blocking/index.js";
import { type Answers, ask } from "./host-globals.js";
import type { Job, Rendered } from "./jobs.js";
import { findPlugins, loadLibrary } from "./lib/index.js";
import type { Library } from "./lib/types.js";
import { Replay } from "./replay.js";
import { Secrets } from "./secrets.js";
import type { Stage } from "./stage.js";
import { Templates } from "./templates.js";
import type { RenderTarget, RepositoryOptions } from "./types.js";

/** What has been learnt for one host so far. */
export interface Knowledge {
  secrets: Secrets;
  answers: Answers;
  /** Ansible's facts, of this host and of others. */
  facts: Map<string, HostFacts>;
}

export function noKnowledge(target: RenderTarget): Knowledge {
  return { secrets: new Secrets(target), answers: {}, facts: new Map() };
}

/** Renders templates for any number of hosts, and keeps what they can share. */
export class Renderer {
  readonly tasks = new BlockingTasks();
  readonly #templates = new Map<string, Templates>();
  readonly #libraries = new Map<string, Promise<Library>>();
  readonly #pluginPaths = new Map<string, string[]>();
  readonly #resolved = new Map<string, string>();
  readonly #answers = new Map<string, Promise<Answers>>();
  readonly #snippets = new Snippets();
  readonly #programs: ValuePrograms = new Map();
  readonly #facts = new Map<string, Promise<HostFacts>>();
  readonly #warned = new Set<string>();

  constructor(
    private readonly sink: Log,
    private readonly bytecodeCache?: RepositoryOptions["bytecodeCache"],
    private readonly vault = new Vault(),
  ) {}

  /** A warning is given once, however many hosts cause it. */
  log(level: "info" | "warning", message: string): void {
    if (level === "warning" && this.#warned.has(message)) return;
    if (level === "warning") this.#warned.add(message);
    this.sink(level, message);
  }

  templatesIn(baseDir: string, roleFolders: string[] = [], isExact = false): Templates {
    const key = [isExact, baseDir, ...roleFolders].join("\0");
    return remember(this.#templates, key, () => new Templates(baseDir, this.bytecodeCache, roleFolders, isExact));
  }

  library(path: string): Promise<Library> {
    return remember(this.#libraries, path, () => loadLibrary(path, this.tasks, (text) => this.log("info", text)));
  }

  /** The filter and test plugins of a role, or of a playbook's folder. */
  plugins(folder: string): Promise<Library>[] {
    const load = async (path: string): Promise<Library> =>
      (await import("./lib/plugins.js")).loadPlugins([path], this.tasks, (text) => this.log("info", text));
    const paths = remember(this.#pluginPaths, folder, () => findPlugins(folder));
    return paths.map((path) => remember(this.#libraries, `plugin ${path}`, () => load(path)));
  }

  /** Renders one template. */
  async render(stage: Stage, jobFor: (attempt: Attempt) => Job, known = noKnowledge(stage.target)): Promise<Rendered> {
    const { text, secret } = await this.run(stage, known, (attempt) => attempt.render(jobFor(attempt)));
    return { text, secret: secret || known.secrets.appearIn(text) };
  }

  /** Does the work, and again from the start whenever it has needed an answer. Rejects with all its `problems`. */
  async run<Result>(
    stage: Stage,
    known: Knowledge,
    work: (attempt: Attempt, problems: Problems) => Result,
  ): Promise<Result> {
    const shared = { tasks: this.tasks, resolved: this.#resolved, snippets: this.#snippets, programs: this.#programs };
    const lasting = {
      ...known,
      ...shared,
      vault: this.vault,
      templatesIn: this.templatesIn.bind(this),
      replay: new Replay(),
    };
    for (;;) {
      const attempt = new Attempt(stage, lasting);
      const problems = new Problems();
      const result = untilUnanswered(() => problems.attempt(() => work(attempt, problems)));
      if (!attempt.isAbandoned) {
        this.#conclude(attempt, problems);
        return result as Result;
      }
      await this.#answer(attempt, stage.target, known);
      lasting.replay.rewind();
    }
  }

  close(): Promise<void> {
    this.#libraries.clear();
    return this.tasks.close();
  }

  /** Each host is asked once, for all who want to know. */
  async #answer({ question, wantedFacts }: Attempt, target: RenderTarget, known: Knowledge): Promise<void> {
    const { name, probe } = target;
    if (question) {
      const warn = (message: string): void => this.log("warning", `${name}: ${message}`);
      Object.assign(
        known.answers,
        await untilFailed(this.#answers, `${question} ${name}`, () => ask(question, probe, warn)),
      );
    }
    if (wantedFacts.size === 0) return;
    const { gatherFacts } = await import("./ansible/facts/index.js");
    await settleAll(
      [...wantedFacts].map(async (host) => {
        const gather = (): Promise<HostFacts> =>
          gatherFacts(host === name ? probe : (target.probeOf?.(host) ?? refuseToAsk(host)));
        known.facts.set(host, await untilFailed(this.#facts, host, gather));
      }),
    );
  }

  /** Only now are all the secrets known, so messages have waited until now. */
  #conclude({ messages, secrets }: Attempt, problems: Problems): void {
    for (const [level, message] of messages) this.log(level, secrets.redact(message));
    this.report(secrets.redactProblems(problems));
  }

  /** Gives the warnings, and throws the errors. */
  report(problems: Problems): void {
    for (const warning of problems.warnings) this.log("warning", warning);
    problems.throwErrors();
  }
}

/** Remembers a promise unless it fails. */
function untilFailed<Result>(
  cache: Map<string, Promise<Result>>,
  key: string,
  make: () => Promise<Result>,
): Promise<Result> {
  const promise = remember(cache, key, make);
  promise.catch(() => cache.delete(key));
  return promise;
}

function untilUnanswered<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unanswered) return undefined;
    throw error;
  }
}

function refuseToAsk(host: string): never {
  throw new TmplError(ExitCode.render, `The facts of ${host} are needed, and there is no way to reach it from here.`);
}
