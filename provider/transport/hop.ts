// One server on the way to a host, and the settings that its connection and the SSH configuration give together.

import type { Notify } from "./link.js";
import type { SshSettings } from "./ssh-config.js";
import type { ConnectionOptions } from "./types.js";

/** Whom to log in to. Equal targets share one login. */
export interface Target extends Omit<ConnectionOptions, "sudo" | "sudoPassword" | "sudoMethod" | "journal"> {
  /** Present for a jump host. */
  jump?: {
    /** The jump hosts before this one in a `ProxyJump` list. */
    after: string[];
    /** How many hosts lie beyond it. */
    depth: number;
    /** The next hop uses the system's ssh, so this one must. */
    system: boolean;
  };
}

/** All that one attempt to log in to one server needs. */
export interface Hop {
  target: Target;
  settings: SshSettings;
  notify: Notify;
  /** No connection that exists already may stand in for this login. */
  fresh: boolean;
}

export function dialSeconds({ target, settings }: Hop): number {
  return target.perDialTimeout || settings.number("connecttimeout") || 10;
}

/** After how many seconds a silent server is asked for a sign of life, and how often before it counts as dead. */
export function keepalive({ settings }: Hop): { seconds: number; count: number } {
  return { seconds: settings.number("serveraliveinterval") ?? 10, count: settings.number("serveralivecountmax") ?? 3 };
}

/** `StrictHostKeyChecking no` gets no further than `accept-new`: a changed key is always refused. */
export function acceptsNewKeys({ target, settings }: Hop): boolean {
  if (target.hostKey !== undefined) return false;
  if (target.hostKeyPolicy !== undefined) return target.hostKeyPolicy === "accept-new";
  return settings.get("stricthostkeychecking") === "accept-new" || settings.flag("stricthostkeychecking") === false;
}

export function agentPath({ target, settings }: Hop): string | undefined {
  const [configured = "SSH_AUTH_SOCK"] = settings.all("identityagent");
  const path = target.agentSocketPath ?? configured;
  const variable = /^\$(\w+)$|^(SSH_AUTH_SOCK)$/.exec(path);
  if (variable) return process.env[variable[1] ?? variable[2]] || undefined;
  return path === "none" ? undefined : settings.expand(path);
}

export function addressOf({ settings }: Hop): string {
  return `${settings.hostname} port ${settings.port}`;
}
