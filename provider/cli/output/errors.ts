import { type ExitCode, exitCodeOf, TmplError } from "../../common/index.js";
import type { Terminal } from "./terminal.js";

/** Shows a failure and returns its exit code. Only a fault of ours gets a stack trace. */
export function printError(terminal: Terminal, error: unknown): ExitCode {
  if (error instanceof TmplError) {
    terminal.log("error", error.message);
  } else {
    const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
    terminal.log("error", `pulumi-tmpl failed unexpectedly. Please report this as a bug.\n${detail}`);
  }
  return exitCodeOf(error);
}
