// How the command instructs the provider's process, and hears what it did.
import { appendFileSync } from "node:fs";
import type { ExitCode } from "../common/index.js";
import type { Outcome } from "../host/types.js";

/** What `pulumi-tmpl` tells the provider, through the engine's environment. */
export const ProviderVariable = {
  /** The id of the run, shared by all of its stacks. */
  run: "PULUMI_TMPL_RUN",
  /** A file that gets a line of JSON for each `Report`. */
  report: "PULUMI_TMPL_REPORT",
  /** Hosts, separated by commas, that are dropped from the state if they cannot be reached. Users set this one too. */
  forget: "PULUMI_TMPL_FORGET",
} as const;

/** How one operation of the provider ended. */
export interface Report {
  host: string;
  changed: string[];
  warnings: string[];
  errors: { message: string; exitCode: ExitCode }[];
}

/** What the transactions that succeeded did. */
export function reportOf(host: string, { changes, warnings = [] }: Outcome): Report {
  const ofRows = changes.flatMap((change) => change.warnings.map((text) => `${host}:${change.path}: ${text}`));
  const changed = changes.filter(({ action }) => action !== "none").map(({ path }) => path);
  return { host, changed, warnings: [...warnings, ...ofRows], errors: [] };
}

/** Tells our command if it is listening. Otherwise warnings go to standard error, which the engine shows. */
export function report(entry: Report): void {
  const file = process.env[ProviderVariable.report];
  if (file) appendFileSync(file, `${JSON.stringify(entry)}\n`);
  else for (const warning of entry.warnings) console.error(`warning: ${warning}`);
}
