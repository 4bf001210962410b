import { existsSync } from "node:fs";
import type { Hop } from "../hop.js";

const KEYWORDS = ["certificatefile", "pkcs11provider", "knownhostscommand", "revokedhostkeys", "bindinterface"];

/** Whether the SSH configuration asks for something that ssh2 cannot do. */
export function systemOnlySetting(hop: Hop): boolean {
  const { target, settings } = hop;
  const proxied = target.proxy !== undefined || Boolean(target.jump?.after.length);
  return (
    KEYWORDS.some((keyword) => settings.get(keyword) !== undefined) ||
    (!proxied && settings.get("proxycommand") !== undefined) ||
    settings.flag("verifyhostkeydns") === true ||
    settings.flag("hostbasedauthentication") === true ||
    settings.get("preferredauthentications")?.startsWith("gssapi") === true ||
    usersMaster(hop) !== undefined
  );
}

/** The socket of a connection that the user has open, perhaps after a second factor that we could not give. */
export function usersMaster({ target, settings, fresh }: Hop): string | undefined {
  const socket = settings.get("controlpath");
  if (fresh || target.hostKey !== undefined || target.proxy !== undefined) return undefined;
  return socket !== undefined && existsSync(socket) ? socket : undefined;
}
