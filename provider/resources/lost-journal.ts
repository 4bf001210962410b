// Notices that a journal has lost paths which the state still has, as when a host's /var/lib was rebuilt.

import type { Host } from "../host/types.js";
import { showPath } from "../plan/index.js";
import type { Outputs } from "./state.js";
import { pathsOf } from "./state.js";

/** A warning that names those paths. It is for resources of which the journal has been found to hold nothing. */
export async function lostJournalWarning(
  host: Host,
  name: string,
  resources: { id: string; outputs: Outputs }[],
): Promise<string | undefined> {
  const written = resources.filter(({ outputs }) => !outputs.tentative && pathsOf(outputs).length > 0);
  if (written.length === 0) return undefined;
  const inspection = await host.estate.look(written.flatMap(({ outputs }) => pathsOf(outputs)));
  const isUnrecorded = (path: string): boolean =>
    inspection.at(path).actual.kind !== "absent" && !inspection.at(path).record && !inspection.behind(path)?.record;
  const lost = await Promise.all(
    written.map(async ({ id, outputs }) => {
      const paths = pathsOf(outputs).filter(isUnrecorded);
      // A run whose state was never saved may have given them back.
      return paths.length === 0 || (await host.remembers(id)) ? [] : paths;
    }),
  );
  const paths = lost.flat().map(showPath);
  if (paths.length === 0) return undefined;
  return (
    `${name}: the state says that we wrote ${paths.join(", ")}, but the journal ${showPath(inspection.journal)} has no ` +
    "record of that. Without it we cannot tell what was there before, so what is no longer declared stays as it is. " +
    "Restore the journal from a backup, or remove such files by hand."
  );
}
