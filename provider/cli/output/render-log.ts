import { appendFileSync, openSync } from "node:fs";
import { combineErrors, ExitCode, messageOf, parentsOf, resolveLocal, TmplError } from "../../common/index.js";
import { describeSystemError } from "../../config/index.js";
import type { LocalResult } from "../../fleet/index.js";
import type { Change } from "../../plan/types.js";
import type { RenderFlags } from "../render-flags.js";
import { ACTIONS } from "./change.js";
import { type Line, neutralize, printError, printPlans, printResults, Terminal } from "./index.js";

type Level = "debug" | "info" | "warning" | "error";
type Row = Pick<Change, "action" | "path">;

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
  outcome({ output, outcome, removals }: LocalResult): void {
    const { changes, failures, warnings = [] } = outcome;
    const { dryRun = false } = this.flags;
    const contents = listContents(changes, removals);
    const rows = [...changes, ...contents];
    if (dryRun) printPlans(this.#terminal, [{ host: output, changes }]);
    const listed = (dryRun ? contents : rows).filter(({ action }) => action !== "none");
    this.#terminal.printLines(listed.map((row) => describe(row, dryRun)));
    for (const { action, path } of rows) {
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

/** A removed folder is one row of the plan, but the operator should see all that goes with it. */
function listContents(changes: Change[], removals: string[]): Row[] {
  const removed = new Set(changes.filter(({ action }) => action === "remove").map(({ path }) => path));
  const contents = removals.filter((path) => parentsOf(path).some((folder) => removed.has(folder)));
  return contents.map((path) => ({ action: "remove", path }));
}

function describe({ action, path }: Row, dryRun: boolean): Line {
  const { style, sign, done } = ACTIONS[action];
  return [[style, `${sign} ${dryRun ? action : done} `], path];
}
