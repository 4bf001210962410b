// Runs a script somewhere: here, over ssh2, or through the system's ssh.
import { remember } from "../common/index.js";
import { parseConnection } from "./options.js";
import { closeLogins } from "./pool.js";
import { forgetEarlyAnswers, resolveSettingsEarly } from "./ssh-config.js";
import { HostTransport } from "./transport.js";
import type { Connection, ConnectionOptions, Transport } from "./types.js";

export { localAccount } from "./local.js";
export { quote } from "./quote.js";
export { parseConnection };

const transports = new Map<string, HostTransport>();

/**
 * The transport for a connection: the same one for equal options. Nothing is dialled before its first run.
 * `onNotice` hears of waits that the user should see, in lines that name the host; the latest one given is used.
 */
export function connect(connection: Connection, onNotice?: (message: string) => void): Transport {
  const options = parseConnection(connection);
  const transport = remember(transports, JSON.stringify(options), () => new HostTransport(options));
  if (onNotice) transport.onNotice = onNotice;
  return transport;
}

/** Begins what logins need of this machine alone. Nothing reaches a host. */
export function prepareLogins(connections: ConnectionOptions[]): void {
  resolveSettingsEarly(connections.filter(({ host }) => host !== "local"));
}

/** Closes every connection, jump hosts included, and forgets what was learnt about the hosts. */
export async function closeAll(): Promise<void> {
  transports.clear();
  forgetEarlyAnswers();
  await closeLogins();
}
