// Makes the one settings object from `Fleet`'s arguments, or from a stack's configuration and a run's overrides.

import { ExitCode, isPlainObject, TmplError } from "../common/index.js";
import { Vault } from "../config/index.js";
import type { Overrides, Secrets, Settings } from "./types.js";

/** `Fleet`'s arguments as a program or a stack's configuration gives them, not yet validated. */
export interface GivenSettings {
  /** Names them in messages. */
  label: string;
  values: unknown;
  secrets: Secrets;
}

type Arguments = Omit<Settings, "secrets"> & { vaultPassword?: string };

/** Each argument, and whether its text in a stack's configuration may be JSON. */
const IS_STRUCTURED: Record<string, boolean> = {
  config: false,
  baseDir: false,
  output: false,
  hosts: true,
  inventory: false,
  limit: false,
  sshConfig: false,
  sudo: true,
  journal: false,
  vars: true,
  resourcePer: false,
  rollout: true,
  force: true,
};

/** Validates what is given, with the overrides laid over it. */
export async function resolveSettings(
  { label, values, secrets }: GivenSettings,
  overrides?: Overrides,
): Promise<Settings> {
  const { localOutput, rolloutOverrides, extraVars, fallbackConfig, vault: ofRun, ...given } = overrides ?? {};
  const complete = ({ vaultPassword, ...args }: Arguments): Settings => {
    const all = (ofRun ?? Vault.of()).with(vaultPassword ?? secrets.lookUp("vaultPassword"));
    const vault = all.hasPassword ? all : undefined;
    return { ...args, localOutput, rolloutOverrides, extraVars: extraVars?.(vault), vault, secrets };
  };
  if (overrides === undefined) return complete(await validate(label, values));

  const stored = values as Record<string, unknown>;
  const merged: Record<string, unknown> = {
    config: fallbackConfig,
    ...stored,
    ...given,
    hosts: mergeHosts(stored.hosts, given),
  };
  if (merged.config === undefined) throw missingConfiguration();
  // Overrides are checked already, and the validator is slow to load.
  return complete(Object.keys(stored).length === 0 ? (merged as Arguments) : await validate(label, merged));
}

export function missingConfiguration(): TmplError {
  return new TmplError(ExitCode.usage, "Name the configuration: a YAML file, or a folder of them.");
}

/** A `Fleet`'s arguments from the stack's configuration values of the same names, which the engine keeps as text. */
export function settingsFromConfig(read: (name: string) => unknown): Record<string, unknown> {
  const given = Object.keys(IS_STRUCTURED)
    .map((name): [string, unknown] => [name, read(name)])
    .filter(([, value]) => value !== undefined && value !== "");
  return Object.fromEntries(
    given.map(([name, value]) => [name, typeof value === "string" ? parse(name, value) : value]),
  );
}

function parse(name: string, text: string): unknown {
  if (!IS_STRUCTURED[name]) return text;
  try {
    const value = JSON.parse(text);
    if (typeof value !== "number") return value;
  } catch {
    // Plain text, such as a list of hosts or the user for sudo.
  }
  return name === "hosts" ? [text] : text;
}

async function validate(label: string, values: unknown): Promise<Arguments> {
  const { fleetSchema, parseArguments } = await import("./schema.js");
  return parseArguments(label, fleetSchema, values);
}

/** Hosts that a run names keep the connection and variables that the stack has for them. */
function mergeHosts(stored: unknown, { hosts, inventory }: Overrides): unknown {
  if (hosts === undefined) return inventory === undefined ? stored : undefined;
  return isPlainObject(stored) ? Object.fromEntries(hosts.map((name) => [name, stored[name] ?? {}])) : hosts;
}
