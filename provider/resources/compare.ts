import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { holdsUnknown } from "../common/index.js";
import type { ConnectionOptions } from "../transport/types.js";
import { type Inputs, type Outputs, outputsOf } from "./state.js";

export interface Comparison {
  changes: boolean;
  replaces: string[];
}

/** Decides between nothing, an update and a replacement, from the state alone. */
export function compare(recorded: Outputs, declared: Inputs): Comparison {
  const replaces = [
    ...(movesHost(recorded, declared) ? ["connection"] : []),
    ...(recorded.path === declared.path ? [] : ["path"]),
  ];
  const changes =
    replaces.length > 0 ||
    declared.repair === true ||
    holdsUnknown(declared) ||
    !isDeepStrictEqual(comparable(recorded), comparable(declared));
  return { changes, replaces };
}

/** Who the work is done as, where the connection says. */
export function actingUser({ sudo, user }: ConnectionOptions): string | undefined {
  return sudo === true ? "root" : sudo || user;
}

/**
 * Another user on the same machine is only an update unless `~` moves with them: in a replacement, the old user's
 * delete would act from another journal, and take away the file that the new one had just written.
 */
function movesHost({ connection: from, files }: Outputs, { connection: to }: Inputs): boolean {
  if (from.host !== to.host || (from.port ?? 22) !== (to.port ?? 22)) return true;
  return actingUser(from) !== actingUser(to) && Object.keys(files).every((path) => path.startsWith("~"));
}

function comparable(state: Inputs): Outputs {
  const { sshConfig, identityFile } = state.connection;
  const paths = { sshConfig: sshConfig && resolve(sshConfig), identityFile: identityFile && resolve(identityFile) };
  return outputsOf({ ...state, connection: { ...state.connection, ...paths } });
}
