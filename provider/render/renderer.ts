import { remember } from "../common/index.js";
import type { Log } from "../common/types.js";
import { Problems, Vault } from "../config/index.js";
import { Snippets } from "../jinja/index.js";
import { Attempt, type Job, type Rendered, type Stage, Unanswered } from "./attempt.js";
import { BlockingTasks } from "./blocking/index.js";
import { type Answers, ask } from "./host-globals.js";
import { loadLibrary } from "./lib/index.js";
import type { Library } from "./lib/types.js";
import { Replay } from "./replay.js";
import { Secrets } from "./secrets.js";
import { Templates } from "./templates.js";
import type { RenderTarget, RepositoryOptions } from "./types.js";

/** What has been learnt for one host so far. */
export interface Knowledge {
  secrets: Secrets;
  answers: Answers;
}

export function noKnowledge(target: RenderTarget): Knowledge {
  return { secrets: new Secrets(target), answers: {} };
}

/** Renders templates for any number of hosts, and keeps what they can share. */
export class Renderer {
  readonly tasks = new BlockingTasks();
  readonly #templates = new Map<string, Templates>();
  readonly #libraries = new Map<string, Promise<Library>>();
  readonly #resolved = new Map<string, string>();
  readonly #answers = new Map<string, Promise<Answers>>();
  readonly #snippets = new Snippets();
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

  templatesIn(baseDir: string, roleFolders: string[] = []): Templates {
    const key = [baseDir, ...roleFolders].join("\0");
    return remember(this.#templates, key, () => new Templates(baseDir, this.bytecodeCache, roleFolders));
  }

  library(path: string): Promise<Library> {
    return remember(this.#libraries, path, () => loadLibrary(path, this.tasks, (text) => this.log("info", text)));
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
    const { name, probe } = stage.target;
    const shared = { tasks: this.tasks, resolved: this.#resolved, snippets: this.#snippets, vault: this.vault };
    const lasting = { ...known, ...shared, replay: new Replay() };
    for (;;) {
      const attempt = new Attempt(stage, lasting);
      const problems = new Problems();
      const result = untilUnanswered(() => problems.attempt(() => work(attempt, problems)));
      const { question } = attempt;
      if (!question) {
        this.#conclude(attempt, problems);
        return result as Result;
      }

      const warn = (message: string): void => this.log("warning", `${name}: ${message}`);
      const key = `${question} ${name}`;
      const answer = remember(this.#answers, key, () => ask(question, probe, warn));
      answer.catch(() => this.#answers.delete(key));
      Object.assign(lasting.answers, await answer);
      lasting.replay.rewind();
    }
  }

  close(): Promise<void> {
    this.#libraries.clear();
    return this.tasks.close();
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

function untilUnanswered<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unanswered) return undefined;
    throw error;
  }
}
