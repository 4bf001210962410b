import { hostname } from "node:os";
import { localAccount } from "./local.js";
import { resolveSettings, type SshSettings } from "./ssh-config.js";
import type { ConnectionOptions } from "./types.js";

/** A name that only the wildcards of an SSH configuration match. */
const ANY_HOST = "any-host.invalid";

/** Whether a connection means this machine and this user, and so needs no SSH. */
export async function isThisMachine({ host, port, user, proxy, sshConfig }: ConnectionOptions): Promise<boolean> {
  const name = host.toLowerCase();
  const self = localAccount().name;
  const ownName = hostname().toLowerCase();
  const ownNames = ["localhost", ownName, ownName.split(".")[0]];
  if (name !== "local" && !ownNames.includes(name)) return false;
  if (port !== undefined || proxy !== undefined || (user ?? self) !== self) return false;
  // Commands that name no host come here as `local`, and nothing in ~/.ssh/config may send their files elsewhere.
  if (name === "local" && sshConfig === undefined) return true;

  const here = [name, ...ownNames, "127.0.0.1", "::1"];
  const route = (settings: SshSettings, alias: string): unknown[] => {
    const address = settings.hostname.replace(alias, name);
    const proxies = [settings.get("proxyjump"), settings.get("proxycommand")];
    return [here.includes(address) || address, settings.port, settings.user, ...proxies];
  };
  const direct = [true, 22, self, undefined, undefined];
  const own = route(await resolveSettings({ host, user, sshConfig }), name);
  if (own.every((part, at) => part === direct[at])) return true;
  // What `Host *` says is meant for other machines.
  const general = route(await resolveSettings({ host: ANY_HOST, user, sshConfig }), ANY_HOST);
  return own.every((part, at) => part === direct[at] || part === general[at]);
}
