import {
  confirm,
  exitCodeOf,
  type HostPlan,
  type HostResult,
  plansToJson,
  printPlans,
  printResults,
  resultsToJson,
} from "../output/index.js";
import type { Context } from "./context.js";

/** Shows the plans and asks, unless `-y` has answered already. */
export async function approve({ flags, terminal }: Context, plans: HostPlan[], question: string): Promise<boolean> {
  if (!flags.json) printPlans(terminal, plans);
  if (flags.yes || (await confirm(terminal, question))) return true;
  terminal.note("Nothing was changed.");
  return false;
}

/** Prints a closing line for each host, or the whole as JSON, and gives the exit code of the first that failed. */
export function conclude(context: Context, plans: HostPlan[], results: HostResult[], more: object = {}): number {
  const { flags, terminal } = context;
  if (flags.json) {
    const changes = new Map(plansToJson(plans).map((plan) => [plan.host, plan.changes]));
    const hosts = resultsToJson(results).map((result) => ({ ...result, changes: changes.get(result.host) ?? [] }));
    terminal.json({ ...more, hosts });
  } else printResults(terminal, results);
  const failed = results.find((result) => result.status === "failed");
  return failed ? exitCodeOf(failed.error) : 0;
}

export function plansOf(results: HostResult[]): HostPlan[] {
  return results.flatMap((result) => (result.status === "planned" ? [result] : []));
}

export function hasChanges({ changes }: Pick<HostPlan, "changes">): boolean {
  return changes.some(({ action }) => action !== "none");
}
