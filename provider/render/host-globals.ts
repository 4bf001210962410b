import { ExitCode, expandHome, isUnderHome, TmplError } from "../common/index.js";
import type { HostNames } from "../config/index.js";
import { type Display, type Facts, fetchDisplays, fetchFacts } from "./facts/index.js";
import type { Probe } from "./types.js";

/** What a host has answered so far. */
export interface Answers {
  facts?: Facts;
  displays?: Display[];
}

export type Question = keyof Answers;

/** What the variables about the host and the configuration are made from. */
export interface HostDetails {
  names: HostNames;
  /** Absolute or `~/…`. */
  output?: string;
  configFile?: string;
  hasDisplays?: boolean;
}

/** The globals about the host. Each is a getter, so `need` is called only for what a template reads. */
export function hostGlobals(
  { names, output, configFile, hasDisplays }: HostDetails,
  need: <Name extends Question>(question: Name) => Required<Answers>[Name],
): Record<string, () => unknown> {
  return {
    hostname: () => names.hostname,
    fqdn: () => names.fqdn,
    facts: () => need("facts"),
    ...(configFile && { template_configuration_file: () => configFile }),
    ...(output && {
      output_directory: () => (isUnderHome(output) ? expandHome(output, homeOf(need("facts"))) : output),
    }),
    ...(hasDisplays && {
      displays: () => need("displays"),
      connected_displays: () => need("displays").filter((display) => display.is_connected),
      primary_display: () => need("displays").find((display) => display.is_primary) ?? {},
    }),
  };
}

/** Puts a question to the host. */
export async function ask(question: Question, probe: Probe, warn: (message: string) => void): Promise<Answers> {
  return question === "facts" ? { facts: await fetchFacts(probe) } : { displays: await fetchDisplays(probe, warn) };
}

function homeOf({ home }: Facts): string {
  if (home) return home;
  throw new TmplError(ExitCode.render, "output_directory is under ~, but HOME is not set on the host");
}
