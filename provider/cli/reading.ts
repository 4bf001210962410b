import { exitCodeOf } from "../common/index.js";
import type { FailedHost } from "../fleet/types.js";
import type { TerminalOperator } from "./operator.js";
import { printError } from "./output/errors.js";
import { resultsToJson } from "./output/results.js";

/** Ends a command that only reads: with all hosts as JSON, or else with the failures. Gives the exit code. */
export function concludeReading(
  { flags, terminal }: TerminalOperator,
  rows: () => object[],
  failed: FailedHost[],
): number {
  if (flags.json) terminal.json({ hosts: [...rows(), ...resultsToJson(failed)] });
  else for (const { error } of failed) printError(terminal, error);
  return failed.length === 0 ? 0 : exitCodeOf(failed[0].error);
}
