// Decides when a login needs the system's ssh in place of ssh2.

import { existsSync } from "node:fs";
import { isIP } from "node:net";
import type { Hop } from "../hop.js";
import type { SshSettings } from "../ssh-config.js";
import { SIGNATURES } from "../ssh2/algorithms.js";

const KEYWORDS = ["certificatefile", "pkcs11provider", "knownhostscommand", "revokedhostkeys", "bindinterface"];
const KNOWN_HOSTS = ["userknownhostsfile", "globalknownhostsfile"];

/** Whether the SSH configuration asks for something that ssh2 cannot do. */
export function systemOnlySetting(hop: Hop): boolean {
  const { target, settings } = hop;
  const proxied = target.proxy !== undefined || Boolean(target.jump?.after.length);
  const bindAddress = settings.get("bindaddress");
  return (
    KEYWORDS.some((keyword) => settings.get(keyword) !== undefined) ||
    (!proxied && settings.get("proxycommand") !== undefined) ||
    (bindAddress !== undefined && !isIP(bindAddress)) ||
    settings.flag("verifyhostkeydns") === true ||
    settings.flag("hostbasedauthentication") === true ||
    settings.get("preferredauthentications")?.startsWith("gssapi") === true ||
    (target.hostKey === undefined && KNOWN_HOSTS.some((keyword) => settings.isAmbiguous(keyword))) ||
    limitsSignatures(settings) ||
    usersMaster(hop) !== undefined
  );
}

/** Whether ssh would sign otherwise than ssh2 does: with every type of key, and for RSA by SHA-2 if it can. */
function limitsSignatures({ signatures, rsaSignature }: SshSettings): boolean {
  return rsaSignature === "ssh-rsa" || !SIGNATURES.every((name) => signatures?.includes(name) ?? true);
}

/** The socket of a connection that the user has open, perhaps after a second factor that we could not give. */
export function usersMaster({ target, settings, fresh }: Hop): string | undefined {
  const socket = settings.get("controlpath");
  if (fresh || target.hostKey !== undefined || target.proxy !== undefined) return undefined;
  return socket !== undefined && existsSync(socket) ? socket : undefined;
}
