// Keeps a run from giving back a file that a host outside the request still declares. Two hosts may be one machine with
// different users or journals. Neither journal then knows of the other's claim, so the host that is left out is asked.

import pLimit from "p-limit";
import { isUnderHome } from "../common/index.js";
import type { Briefing, HostBriefing } from "../resources/index.js";
import { actingUser, wishesIn } from "../resources/index.js";
import { reach } from "./each-host.js";
import { byHost, connectionIn } from "./records.js";
import type { Run } from "./run.js";
import type { Claimant, Sighting } from "./stack-view.js";

interface Bystander {
  briefed: HostBriefing;
  claims: Claimant[];
}

/** Whose journal has a path. */
interface Keeper {
  user: string;
  journal: string | undefined;
}

/** Those that may declare a file that is to be given back. One that does not answer is another machine. */
export async function findBystanders(run: Run, { hosts, plan }: Briefing, sightings: Sighting[]): Promise<Bystander[]> {
  const [{ state }] = sightings;
  const folders = new Map(hosts.map(({ name, connection }) => [name, connection.journal]));
  const keepers = new Map<string, Keeper[]>();
  for (const { name, survey } of sightings) {
    const keeper = { user: survey.journal.account, journal: folders.get(name) };
    for (const { change } of survey.releases) keepers.set(change.path, [...(keepers.get(change.path) ?? []), keeper]);
  }
  if (state === undefined || keepers.size === 0) return [];
  const involved = new Set(hosts.flatMap(({ name, formerNames = [] }) => [name, ...formerNames]));
  const departed = new Set(plan?.departed);
  const asked = [...byHost(state)].flatMap(([name, resources]) => {
    const [{ id, outputs }] = resources;
    if (involved.has(name) || departed.has(id)) return [];
    const user = outputs.account ?? actingUser(outputs.connection);
    const isAtRisk = ([path]: [string, string]): boolean =>
      (keepers.get(path) ?? []).some((each) =>
        each.user === user ? each.journal !== outputs.connection.journal : !isUnderHome(path),
      );
    const wishes = resources.flatMap((each) => wishesIn(each.outputs)).filter(isAtRisk);
    return wishes.length === 0 ? [] : { name, connection: connectionIn(run, outputs), wishes };
  });
  const limit = pLimit(run.request.parallel);
  const answers = asked.map((briefed) =>
    limit(async (): Promise<Bystander[]> => {
      const inspection = await reach(run, briefed).estate.look(briefed.wishes.map(([path]) => path));
      return [
        { briefed, claims: briefed.wishes.map(([path]) => ({ place: inspection.at(path).place, host: briefed.name })) },
      ];
    }).catch(() => []),
  );
  return (await Promise.all(answers)).flat();
}
