import { isDeepStrictEqual } from "node:util";
import { holdsUnknown, isUnderHome } from "../common/index.js";
import { providerFolder } from "./command-channel.js";
import { actingUser, isSameAddress, resolvedConnection } from "./connections.js";
import type { Inputs, Outputs } from "./state.js";
import { outputsOf } from "./state.js";

export interface Comparison {
  changes: boolean;
  replaces: string[];
}

/** Decides between nothing, an update and a replacement, from the state alone. Local paths start at `folder`. */
export function compare(recorded: Outputs, declared: Inputs, folder = providerFolder()): Comparison {
  const replaces = [
    ...(movesHost(recorded, declared) ? ["connection"] : []),
    ...(recorded.path === declared.path ? [] : ["path"]),
  ];
  const comparable = (state: Inputs): Outputs =>
    outputsOf({ ...state, connection: resolvedConnection(state.connection, folder) });
  const changes =
    replaces.length > 0 ||
    declared.repair === true ||
    holdsUnknown(declared) ||
    !isDeepStrictEqual(comparable(recorded), comparable(declared));
  return { changes, replaces };
}

/**
 * Whether the files are likely to be others: at another address, or in another home. This decides only what a preview
 * calls it. Either way, the provider asks the hosts before it gives anything back.
 */
function movesHost({ connection: from, files }: Outputs, { connection: to }: Inputs): boolean {
  return !isSameAddress(from, to) || (actingUser(from) !== actingUser(to) && Object.keys(files).every(isUnderHome));
}
