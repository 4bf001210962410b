// Turns a fleet's settings into its hosts, and a host into what rendering needs of it.

import { holdsUnknown, mapValues, resolveLocal, UNKNOWN } from "../common/index.js";
import type { Log } from "../common/types.js";
import { selectTargets } from "../inventory/index.js";
import type { Target } from "../inventory/types.js";
import { isLocalName } from "../render/index.js";
import type { RenderTarget } from "../render/types.js";
import { parseConnection } from "../transport/index.js";
import { type PlaybookSettings, playbookOf } from "./playbook.js";
import { probeOf } from "./probe.js";
import type { Settings, SiteHost } from "./types.js";

type HostChoice = Pick<Settings, "hosts" | "inventory" | "limit" | "sshConfig" | "sudo" | "journal"> &
  PlaybookSettings & { only?: string[]; isTentative?: boolean };

/** The hosts that some settings select, each with its connection and the inventory's variables. */
export async function chooseTargets(settings: HostChoice, fallback: string, log: Log): Promise<Target[]> {
  const { inventory, limit, only, isTentative, sshConfig, vault } = settings;
  const sudo = settings.sudo === UNKNOWN ? undefined : settings.sudo;
  const journal = settings.journal === UNKNOWN ? undefined : settings.journal;
  const given = settings.hosts ?? (inventory === undefined ? [fallback] : undefined);
  const hosts =
    given === undefined || Array.isArray(given)
      ? given
      : mapValues(given, ({ connection, vars }) => ({
          connection: connection === undefined || holdsUnknown(connection) ? undefined : parseConnection(connection),
          vars: holdsUnknown(vars) ? undefined : vars,
        }));
  const playbook = holdsUnknown([settings.config, settings.baseDir]) ? undefined : playbookOf(settings, log);
  const { selected } = await selectTargets({
    hosts,
    inventory,
    limit,
    only,
    isTentative,
    sshConfig,
    sudo,
    journal,
    vault,
    playbook,
    log,
  });
  return selected.map((target) => {
    const { connection } = hostSettings(settings, target.name);
    if (!holdsUnknown(connection)) return target;
    return { ...target, connection: { host: UNKNOWN, ...(typeof connection === "object" && connection) } };
  });
}

/** The fleet's variables, and then the host's own from code, beat those of the inventory. */
export function renderTargetOf({ settings, ...target }: SiteHost): RenderTarget {
  const { secrets } = settings;
  const own = hostSettings(settings, target.name).vars;
  const others = Array.isArray(settings.hosts) ? [] : Object.values(settings.hosts ?? {});
  const shared = others.some(({ vars }) => secrets.keysOf(vars).size > 0) ? ["hostvars"] : [];
  return {
    name: target.name,
    vars: target.vars,
    originsOf: target.originsOf,
    extraVars: settings.extraVars,
    codeVars: [settings.vars ?? {}, own ?? {}],
    isThisMachine: isHere(target),
    secretVars: new Set([...secrets.keysOf(settings.vars), ...secrets.keysOf(own), ...shared]),
    secretValues: [...secrets.values],
    lookUpSecret: secrets.lookUp,
    probe: probeOf(target.connection),
    probeOf: (other) => async (script) => {
      const { sshConfig, sudo, journal } = settings;
      return probeOf(parseConnection({ sshConfig, sudo, journal, ...(await target.connectionOf?.(other)) }))(script);
    },
    inventory: settings.inventory === undefined ? undefined : resolveLocal(".", settings.inventory),
  };
}

/** The texts that are encrypted wherever the state has them. */
export function secretsOfState({ secrets }: Settings, hosts: Target[]): Set<string> {
  return new Set([...secrets.values, ...hosts.flatMap(({ vaulted = [] }) => vaulted)]);
}

export function isHere({ connection }: Target): boolean {
  return isLocalName(connection.host) && connection.port === undefined;
}

function hostSettings({ hosts }: HostChoice, name: string): { connection?: unknown; vars?: Record<string, unknown> } {
  const settings = hosts !== undefined && !Array.isArray(hosts) && Object.hasOwn(hosts, name) ? hosts[name] : {};
  return typeof settings === "string" ? { connection: UNKNOWN } : settings;
}
