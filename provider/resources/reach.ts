import { openHost } from "../host/index.js";
import type { Host } from "../host/types.js";
import { connect } from "../transport/index.js";
import type { ConnectionOptions } from "../transport/types.js";
import { providerFolder, warn } from "./command-channel.js";
import { resolvedConnection } from "./connections.js";

/** A host, for the provider: what its transport has to say becomes a warning. */
export function reachHost(name: string, connection: ConnectionOptions): Host {
  return openHost(
    connect(resolvedConnection(connection, providerFolder()), (notice) => warn(name, notice)),
    name,
  );
}
