import { didYouMean, type TmplError } from "../common/index.js";
import { parseConnection } from "../transport/index.js";
import type { Connection, ConnectionOptions } from "../transport/types.js";
import { attempt, mistake, throwAll } from "./mistakes.js";
import { expandRanges } from "./ranges.js";

/** What code says about one host. */
interface HostSettings {
  /** Laid over what the name and the inventory give, field by field, so `host` may be left out. */
  connection?: Connection | Partial<ConnectionOptions>;
  vars?: Record<string, unknown>;
}

/** Names such as `web1`, `deploy@web1:2222` or `web[01:20]`, alone or with their settings. */
export type HostList = readonly string[] | Record<string, HostSettings | null | undefined>;

export interface ListedHost {
  connection: Partial<ConnectionOptions>;
  vars?: Record<string, unknown>;
}

/** The hosts by name, which is the address without its user and port. */
export function readHostList(hosts: HostList): Map<string, ListedHost> {
  const entries: [unknown, HostSettings | null | undefined][] = Array.isArray(hosts)
    ? hosts.map((pattern) => [pattern, undefined])
    : Object.entries(hosts);
  const listed = new Map<string, ListedHost>();
  const errors: TmplError[] = [];
  for (const [index, [pattern, settings]] of entries.entries()) {
    // What stands before an @ may be a password, typed there by mistake.
    const label = typeof pattern === "string" && pattern.split("@").at(-1)?.trim();
    attempt(errors, `hosts: ${label || `entry ${index + 1}`}`, () => {
      if (!label) throw mistake('expected a name, such as "web1" or "deploy@web1:2222".');
      checkSettings(settings ?? {});
      for (const address of expandRanges(String(pattern))) addHost(listed, address, settings ?? {});
    });
  }
  throwAll(errors);
  return listed;
}

function addHost(listed: Map<string, ListedHost>, address: string, settings: HostSettings): void {
  const { host: name, ...login } = parseConnection(address);
  const given = typeof settings.connection === "string" ? parseConnection(settings.connection) : settings.connection;
  const fields = Object.entries(given ?? {}).filter(([, value]) => value !== undefined && value !== null);
  const host = { connection: { ...login, ...Object.fromEntries(fields) }, vars: settings.vars };
  const earlier = listed.get(name);
  if (
    earlier &&
    (earlier.vars !== host.vars || JSON.stringify(earlier.connection) !== JSON.stringify(host.connection))
  ) {
    throw mistake(
      `"${name}" is listed twice, with different settings. Give each host a name of its own, ` +
        "in an inventory or in your SSH configuration.",
    );
  }
  listed.set(name, host);
}

function checkSettings(settings: HostSettings): void {
  const keys = ["connection", "vars"];
  if (!isMap(settings)) throw mistake("expected a map with connection or vars.");
  const unknown = Object.keys(settings).find((key) => !keys.includes(key));
  if (unknown) throw mistake(`"${unknown}" is neither connection nor vars.${didYouMean(unknown, keys)}`);
  if (!isMap(settings.vars ?? {})) throw mistake("vars must be a map from names to values.");
  if (typeof settings.connection !== "string" && !isMap(settings.connection ?? {})) {
    throw mistake('connection must be "[user@]host[:port]" or a map.');
  }
}

function isMap(value: unknown): boolean {
  return typeof value === "object" && !Array.isArray(value);
}
