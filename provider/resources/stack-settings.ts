import type { FleetArgs } from "./args.js";

/** Each argument, and whether its text in a stack's configuration may be JSON. */
const IS_STRUCTURED: Record<keyof FleetArgs, boolean> = {
  config: false,
  baseDir: false,
  output: false,
  hosts: true,
  inventory: false,
  limit: false,
  sshConfig: false,
  sudo: true,
  vars: true,
  resourcePer: false,
  rollout: true,
  force: true,
};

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
  if (!IS_STRUCTURED[name as keyof FleetArgs]) return text;
  try {
    const value = JSON.parse(text);
    if (typeof value !== "number") return value;
  } catch {
    // Plain text, such as a list of hosts or the user for sudo.
  }
  return name === "hosts" ? [text] : text;
}
