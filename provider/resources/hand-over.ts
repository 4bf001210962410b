// Before a resource gives paths back, asks the hosts whether any is one that the stack still declares in another way:
// by another address, as another user, or under another host's name.

import { combineErrors, parentsOf } from "../common/index.js";
import type { Host, Outcome } from "../host/types.js";
import type { Inspection, Observation, PathRecord } from "../plan/index.js";
import { attributesOf, heldBy, holdersOf } from "../plan/index.js";
import type { Claim } from "../plan/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import { report, reportOf } from "./command-channel.js";
import type { Declarations, Declared } from "./declarations.js";
import { candidatesFor } from "./declarations.js";
import { reachHost } from "./reach.js";

/** A resource, in the journal that it is leaving. */
export interface Leaving {
  run: string;
  claim: Claim;
  connection: ConnectionOptions;
  /** The paths that the state has for it, and that it gives up. */
  paths: string[];
  /** It gives up all that the journal has for it, which is more if the state is behind. */
  isWhole?: boolean;
  declarations: Declarations;
  /** Its host has a name in a fleet. */
  isNamed: boolean;
}

export interface HandOver {
  /** Locations that must stay as they are, for a resource of the same journal to take. */
  keep: string[];
  /** Call this once the rest has been given back: the folders that still stand pass on too. */
  finish(): Promise<void>;
}

/** A way of reaching the same machine, and what it sees. */
interface Heir {
  declared: Declared;
  host: Host;
  inspection: Inspection;
  /** What it declares that may be among the files, by place. */
  paths: Map<string | undefined, string>;
}

/** Passes each path that is declared in another journal to that journal, with its original. */
export async function handOver(leaving: Leaving): Promise<HandOver> {
  const { run, claim, connection, paths, isWhole, declarations } = leaving;
  const name = declarations.nameOf(claim.host);
  const others = declarations
    .besides(name, connection)
    .filter((declared) => isOwnHost(declared, leaving) || candidatesFor(paths, declared).length > 0);
  if (others.length === 0 || (paths.length === 0 && !isWhole)) return { keep: [], finish: async () => {} };

  const from = reachHost(name, connection);
  const here = await from.estate.look([], [claim]);
  const given = new Set(paths);
  const namesOf = ({ record }: Observation): string[] => holdersOf(record).map(({ path }) => path);
  const isStored = (seen: Observation): boolean => namesOf(seen).some((path) => given.has(path));
  const held = here.ownedBy(claim).filter((seen) => isWhole || isStored(seen));
  if (held.length === 0) return { keep: [], finish: async () => {} };
  const locations = held.map(({ location }) => location);
  const names = [...new Set(held.flatMap(namesOf))];
  const heirs = await Promise.all(
    others.map((declared) => ask(declared, candidatesFor(names, declared), locations, leaving)),
  );

  const keep: string[] = [];
  const foldersOf = new Map<Host, string[]>();
  for (const heir of heirs.flat()) {
    const taken = held.flatMap((seen) => {
      const path = seen.place && heir.paths.get(seen.place);
      return path ? { seen, path } : [];
    });
    if (heir.inspection.journalPlace === here.journalPlace) {
      keep.push(...taken.filter(({ seen }) => holdersOf(seen.record).length === 1).map(({ seen }) => seen.location));
      continue;
    }
    if (taken.length > 0) {
      const trusted = taken.filter(({ seen }) => isStored(seen) || isOwnersToChange(seen, here));
      const sweepers = trusted.map(({ seen }) => seen).filter((seen) => seen.record?.hasRemnants);
      const vouched = sweepers.filter((seen) => isOwnersToChange(seen, here));
      const remnants = vouched.length === 0 ? [] : await from.estate.remnantsOf(vouched);
      if (trusted.length > 0) await bequeath(from, heir, trusted, remnants, leaving);
      const passed = [...taken.map(({ seen }) => seen), ...remnants].map(({ location }) => location);
      report(reportOf(name, requireDone(await from.estate.disown(run, claim, passed))));
    }
    const visible = held.filter(({ place, location }) => place && heir.inspection.at(location).place === place);
    foldersOf.set(
      heir.host,
      visible.flatMap(({ location }) => parentsOf(location)),
    );
  }
  return { keep, finish: () => passFolders(from, foldersOf) };
}

/** A journal is its user's to edit, so on its word alone an original passes only where that user can write anyway. */
function isOwnersToChange({ actual }: Observation, { self }: Inspection): boolean {
  return self.uid === 0 || (actual.kind !== "link" && attributesOf(actual).uid === self.uid);
}

/** Outside a fleet a host is known by its address, which several machines may share on different ports. */
function isOwnHost({ host }: Declared, { claim, declarations, isNamed }: Leaving): boolean {
  return isNamed && host === declarations.nameOf(claim.host);
}

/** Another host that this run has no trouble with is not the machine that we have just reached, if it does not answer. */
async function ask(declared: Declared, candidates: string[], locations: string[], leaving: Leaving): Promise<Heir[]> {
  const host = reachHost(declared.host, declared.connection);
  try {
    const inspection = await host.estate.look([...candidates, ...locations]);
    const places = candidates.flatMap((path) =>
      [inspection.behind(path), inspection.at(path)].map((seen) => [seen?.place, path] as const),
    );
    return [{ declared, host, inspection, paths: new Map(places) }];
  } catch (error) {
    if (isOwnHost(declared, leaving) || leaving.declarations.failed.has(declared.host)) throw error;
    return [];
  }
}

async function bequeath(
  from: Host,
  heir: Heir,
  taken: { seen: Observation; path: string }[],
  remnants: Observation[],
  leaving: Leaving,
): Promise<void> {
  const scope = { stack: leaving.declarations.stack, host: heir.declared.host };
  const records = taken.map(({ seen, path }) => ({
    path: seen.location,
    record: heldBy(seen.record as PathRecord, [{ ...scope, resource: leaving.claim.resource, path }]),
  }));
  const removed = remnants.map(({ location, record }) => ({ path: location, record: record as PathRecord }));
  const outcome = await heir.host.estate.inherit(
    leaving.run,
    scope,
    await from.estate.bequeath([...records, ...removed]),
  );
  report(reportOf(scope.host, requireDone(outcome)));
}

async function passFolders(from: Host, foldersOf: Map<Host, string[]>): Promise<void> {
  for (const [heir, folders] of foldersOf) {
    const made = folders.length === 0 ? [] : await from.estate.madeFolders(folders);
    if (made.length > 0) await heir.estate.adoptFolders(made);
  }
}

function requireDone(outcome: Outcome): Outcome {
  if (outcome.failures.length > 0) throw combineErrors(outcome.failures.map(({ error }) => error));
  return outcome;
}
