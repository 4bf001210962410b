// How the command instructs the provider's process, and hears what it did.
import { appendFileSync } from "node:fs";
import type { ExitCode } from "../common/index.js";
import { exitCodeOf, messageOf, TmplError } from "../common/index.js";
import type { Outcome } from "../host/types.js";
import { PlanMoved, signaturesOf } from "../plan/index.js";

/** What `pulumi-tmpl` tells the provider, through the engine's environment. */
export const ProviderVariable = {
  /** The id of the run, shared by all of its stacks. */
  run: "PULUMI_TMPL_RUN",
  /** A file that gets a line of JSON for each `Report`. */
  report: "PULUMI_TMPL_REPORT",
  /** A file with the encrypted `Briefing` of each stack, and its key. */
  briefing: "PULUMI_TMPL_BRIEFING",
  key: "PULUMI_TMPL_BRIEFING_KEY",
  /** Hosts, separated by commas, that are dropped from the state if they cannot be reached. Users set this one. */
  forget: "PULUMI_TMPL_FORGET",
} as const;

/** The provider's environment and folder: those of its own process, unless the command runs it in its own. */
const place: { environment: Record<string, string | undefined>; folder?: string } = { environment: process.env };

export function hostProvider(environment: Record<string, string>, folder: string): void {
  Object.assign(place, { environment: { ...process.env, ...environment }, folder });
}

export function instruction(name: keyof typeof ProviderVariable): string | undefined {
  return place.environment[ProviderVariable[name]];
}

/** Where the local paths of a stored connection start. */
export function providerFolder(): string {
  return place.folder ?? process.cwd();
}

/** How one operation of the provider ended. */
export interface Report {
  host: string;
  /** The signatures of the changes that were made. */
  changed: string[];
  warnings: string[];
  errors: { message: string; exitCode: ExitCode; moved?: boolean }[];
}

/** What the transactions that succeeded did. */
export function reportOf(host: string, { changes, warnings = [] }: Outcome): Report {
  const ofRows = changes.flatMap((change) => change.warnings.map((text) => `${host}:${change.path}: ${text}`));
  return { host, changed: signaturesOf(changes), warnings: [...warnings, ...ofRows], errors: [] };
}

export function warn(host: string, warning: string): void {
  report({ host, changed: [], warnings: [warning], errors: [] });
}

/** Tells our command if it is listening. Otherwise warnings go to standard error, which the engine shows. */
export function report(entry: Report): void {
  const file = instruction("report");
  if (file) appendFileSync(file, `${JSON.stringify(entry)}\n`);
  else for (const warning of entry.warnings) console.error(`warning: ${warning}`);
}

/** A fault of ours keeps its stack trace. */
export function describeError(error: unknown): Report["errors"][number] {
  const message = error instanceof TmplError || !(error instanceof Error) ? messageOf(error) : `${error.stack}`;
  return { message, exitCode: exitCodeOf(error), moved: error instanceof PlanMoved };
}
