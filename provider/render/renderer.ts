import { combineErrors, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { Problems } from "../config/index.js";
import { Attempt, type Job, type Rendered, type Stage } from "./attempt.js";
import { BlockingTasks } from "./blocking/index.js";
import { type Answers, ask } from "./host-globals.js";
import { loadLibrary } from "./lib/index.js";
import type { Library } from "./lib/types.js";
import { Replay } from "./replay.js";
import { Secrets } from "./secrets.js";
import { Templates } from "./templates.js";
import type { RepositoryOptions } from "./types.js";

/** Renders templates for any number of hosts, and keeps what they can share. */
export class Renderer {
  readonly tasks = new BlockingTasks();
  readonly #templates = new Map<string, Templates>();
  readonly #libraries = new Map<string, Promise<Library>>();
  readonly #resolved = new Map<string, string>();
  readonly #answers = new Map<string, Promise<Answers>>();
  readonly #warned = new Set<string>();

  constructor(
    private readonly sink: Log,
    private readonly bytecodeCache?: RepositoryOptions["bytecodeCache"],
  ) {}

  /** A warning is given once, however many hosts cause it. */
  log(level: "info" | "warning", message: string): void {
    if (level === "warning" && this.#warned.has(message)) return;
    if (level === "warning") this.#warned.add(message);
    this.sink(level, message);
  }

  templatesIn(baseDir: string): Templates {
    return remember(this.#templates, baseDir, () => new Templates(baseDir, this.bytecodeCache));
  }

  library(path: string): Promise<Library> {
    return remember(this.#libraries, path, () => loadLibrary(path, this.tasks, (text) => this.log("info", text)));
  }

  /** Rejects with the mistakes of all the templates. `secrets` gains those that they ask for. */
  async render(jobs: Job[], stage: Stage, secrets = new Secrets(stage.target)): Promise<Rendered[]> {
    const { name, probe } = stage.target;
    const lasting = { secrets, replay: new Replay(), tasks: this.tasks, resolved: this.#resolved, answers: {} };
    for (;;) {
      const attempt = new Attempt(stage, lasting);
      const problems = new Problems();
      const results = jobs.flatMap((job) =>
        attempt.question ? [] : (problems.attempt(() => attempt.render(job)) ?? []),
      );
      const { question } = attempt;
      if (!question) return this.#conclude(results, attempt, problems);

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
  #conclude(results: Rendered[], { messages, secrets }: Attempt, problems: Problems): Rendered[] {
    for (const [level, message] of messages) this.log(level, secrets.redact(message));
    const errors = [...problems.errors].map(
      ({ exitCode, message }) => new TmplError(exitCode, secrets.redact(message)),
    );
    if (errors.length > 0) throw combineErrors(errors);
    return results.map(({ text, secret }) => ({ text, secret: secret || secrets.appearIn(text) }));
  }
}

/** The cache's value for a key, made on the first request. */
export function remember<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}
