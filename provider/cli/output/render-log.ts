import { appendFileSync, openSync } from "node:fs";
import { combineErrors, ExitCode, messageOf, resolveLocal, TmplError } from "../../common/index.js";
import { describeSystemError } from "../../config/index.js";
import type { LocalResult } from "../../fleet/index.js";
import type { Change } from "../../plan/types.js";
import type { RenderFlags } from "../render-flags.js";
import { ACTIONS } from "./change.js";
import { printError } from "./errors.js";
import { printPlans } from "./plans.js";
import { printResults } from "./results.js";
import { Terminal } from "./terminal.js";
import { type Line, neutralize } from "./text.js";

type Level = "debug" | "info" | "warning" | "error";

/** What `render` tells the operator: on the terminal, and in the log file if there is one. */
export class RenderLog {
  readonly #terminal: Terminal;
  #logFile: number | undefined;

  constructor(private readonly flags: RenderFlags) {
    this.#terminal = new Terminal({ color: flags.color });
  }

  openLogFile(): void {
    const { logFile, logMode } = this.flags;
    if (logFile === undefined) return;
    try {
      this.#logFile = openSync(resolveLocal(".", logFile), logMode === "append" ? "a" : "w");
    } catch (error) {
      throw new TmplError(ExitCode.general, `${logFile}: cannot open the log file: ${describeSystemError(error)}.`);
    }
  }

  /** `debug` reaches the log file alone. */
  readonly log = (level: Level, message: string): void => {
    if (level !== "debug") this.#terminal.log(level, message);
    this.#record(level, message);
  };

  /** A dry run shows diffs; a real one, only which paths changed. Throws if a transaction failed. */
  outcome({ output, outcome }: LocalResult): void {
    const { changes, failures, warnings = [] } = outcome;
    const { dryRun = false } = this.flags;
    if (dryRun) printPlans(this.#terminal, [{ host: output, changes }]);
    else this.#terminal.printLines(changes.filter(({ action }) => action !== "none").map(describe));
    for (const { action, path } of changes) {
      if (action === "none") this.#record("debug", `unchanged ${path}`);
      else this.#record("info", `${dryRun ? `would ${action}` : ACTIONS[action].done} ${path}`);
    }
    const ofRows = dryRun ? [] : changes.flatMap((change) => change.warnings.map((text) => `${change.path}: ${text}`));
    for (const warning of [...warnings, ...ofRows]) this.log("warning", warning);
    if (failures.length > 0) throw combineErrors(failures.map(({ error }) => error));
    printResults(this.#terminal, [{ host: output, status: dryRun ? "planned" : "applied", changes }]);
  }

  failure(error: unknown): ExitCode {
    this.#record("error", messageOf(error));
    return printError(this.#terminal, error);
  }

  #record(level: Level, message: string): void {
    if (this.#logFile === undefined || (level === "debug" && this.flags.logLevel !== "debug")) return;
    const start = `${new Date().toISOString()} ${level.toUpperCase()}`;
    const lines = message.trimEnd().split("\n");
    try {
      appendFileSync(this.#logFile, lines.map((line) => `${start} ${neutralize(line)}\n`).join(""));
    } catch (error) {
      this.#logFile = undefined;
      this.#terminal.log("warning", `${this.flags.logFile}: the log ends here: ${describeSystemError(error)}.`);
    }
  }
}

function describe({ action, path }: Change): Line {
  const { style, sign, done } = ACTIONS[action];
  return [[style, `${sign} ${done} `], path];
}
