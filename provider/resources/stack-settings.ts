import { fleetSchema } from "./schemas.js";

/** The arguments whose text in a stack's configuration may be JSON. */
const STRUCTURED = new Set(["hosts", "sudo", "vars", "rollout", "force"]);

/** A `Fleet`'s arguments from the stack's configuration values of the same names, which the engine keeps as text. */
export function settingsFromConfig(read: (name: string) => unknown): Record<string, unknown> {
  const given = Object.keys(fleetSchema.shape)
    .map((name): [string, unknown] => [name, read(name)])
    .filter(([, value]) => value !== undefined && value !== "");
  return Object.fromEntries(
    given.map(([name, value]) => [name, typeof value === "string" ? parse(name, value) : value]),
  );
}

function parse(name: string, text: string): unknown {
  if (!STRUCTURED.has(name)) return text;
  try {
    const value = JSON.parse(text);
    if (typeof value !== "number") return value;
  } catch {
    // Plain text, such as a list of hosts or the user for sudo.
  }
  return name === "hosts" ? [text] : text;
}
