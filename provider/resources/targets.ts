import { selectTargets } from "../config/inventory/index.js";
import type { Target } from "../config/types.js";
import type { RenderTarget, RepositoryOptions } from "../render/types.js";
import { parseConnection } from "../transport/index.js";
import { probeOf } from "./probe.js";
import type { FleetSettings } from "./schemas.js";
import { holdsUnknown, mapValues, UNKNOWN } from "./wire.js";

/** What a stack knows to be secret. */
export interface Secrets {
  values: ReadonlySet<string>;
  /** The keys of some `vars` under which there is a secret. */
  keysOf(vars: unknown): ReadonlySet<string>;
  lookUp(name: string): string | undefined;
}

export interface FleetTarget extends Target, RenderTarget {}

type HostChoice = Pick<FleetSettings, "hosts" | "inventory" | "limit" | "sshConfig" | "sudo" | "vars">;

/** The hosts that a fleet's settings select, each with its connection and all its variables. */
export async function chooseTargets(
  settings: HostChoice,
  stack: string,
  log: RepositoryOptions["log"],
): Promise<Target[]> {
  const { inventory, limit, sshConfig, sudo } = settings;
  const given = settings.hosts ?? (inventory === undefined ? [stack] : undefined);
  const hosts =
    given === undefined || Array.isArray(given)
      ? given
      : mapValues(given, ({ connection, vars }) => ({
          connection: connection === undefined || holdsUnknown(connection) ? undefined : parseConnection(connection),
          vars: holdsUnknown(vars) ? undefined : vars,
        }));
  const { selected } = await selectTargets({ hosts, inventory, limit, sshConfig, sudo, log });
  return selected.map((target) => {
    const { connection } = hostSettings(settings, target.name);
    if (!holdsUnknown(connection)) return target;
    return { ...target, connection: { host: UNKNOWN, ...(typeof connection === "object" && connection) } };
  });
}

/** Lays the fleet's variables, and then the host's own from code, over those of the inventory. */
export function withVariables(target: Target, settings: HostChoice, secrets: Secrets): FleetTarget {
  const own = hostSettings(settings, target.name).vars;
  const others = Array.isArray(settings.hosts) ? [] : Object.values(settings.hosts ?? {});
  const shared = others.some(({ vars }) => secrets.keysOf(vars).size > 0) ? ["hostvars"] : [];
  return {
    ...target,
    vars: { ...target.vars, ...settings.vars, ...own },
    secretVars: new Set([...secrets.keysOf(settings.vars), ...secrets.keysOf(own), ...shared]),
    secretValues: [...secrets.values],
    lookUpSecret: secrets.lookUp,
    probe: probeOf(target.connection),
  };
}

function hostSettings({ hosts }: HostChoice, name: string): { connection?: unknown; vars?: Record<string, unknown> } {
  const settings = hosts !== undefined && !Array.isArray(hosts) && Object.hasOwn(hosts, name) ? hosts[name] : {};
  return typeof settings === "string" ? { connection: UNKNOWN } : settings;
}
