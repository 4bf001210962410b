/**
 * Everything that the commands show. Results go to standard output; errors, warnings, progress and questions go to
 * standard error, so that `--json` and pipes stay clean. Pass users' text as it is: the terminal makes it harmless.
 *
 * ```ts
 * const terminal = new Terminal({ color: options.color });
 * try {
 *   const plans = [{ host: "web1", changes }];
 *   if (options.json) terminal.json({ hosts: plansToJson(plans) });
 *   else printPlans(terminal, plans);
 *   if (!(await confirm(terminal, "Apply these changes?"))) return;
 *
 *   const progress = new Progress(terminal, "Applying", ["web1"]);
 *   progress.update("web1", "writing 3 files");
 *   progress.finish("web1");
 *   progress.stop();
 *
 *   printResults(terminal, [{ host: "web1", status: "applied", changes }]);
 * } catch (error) {
 *   process.exitCode = printError(terminal, error);
 * }
 * ```
 */
export { printError } from "./errors.js";
export { printHistory } from "./history.js";
export { type ChangeJson, type Counts, type PlanJson, plansToJson, type StateJson } from "./plan-data.js";
export { printPlans } from "./plans.js";
export { Progress } from "./progress.js";
export { confirm } from "./prompt.js";
export { printResults, type ResultJson, resultsToJson } from "./results.js";
export { Terminal, type TerminalOptions } from "./terminal.js";
export { type Line, neutralize, plural, type Span, type Style } from "./text.js";
