// Finds the journal in which resources were recorded, now that their host may be reached in another way.

import type { Host, Survey } from "../host/types.js";
import type { Claim, Scope } from "../plan/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import { actingUser, isSameRoute } from "./connections.js";
import type { Outputs } from "./state.js";

/** A journal that answered, and what it has of the resources. */
export interface Journal {
  connection: ConnectionOptions;
  host: Host;
  survey: Survey;
}

export interface JournalSearch {
  /** A resource, or the scope of several. */
  owner: Scope | Claim;
  resources: string[];
  /** As the state has it. */
  recorded: Pick<Outputs, "connection" | "account" | "tentative">;
  today: ConnectionOptions[];
  open(connection: ConnectionOptions): Host;
}

/**
 * Tries today's connections, then the recorded one, then today's with the recorded user and journal, and asks each
 * machine whether it knows the resources. There are two journals only if a change of either was cut short. `failure`
 * says why the recorded connection did not answer, unless another led to its journal.
 */
export async function findJournals(search: JournalSearch): Promise<{ journals: Journal[]; failure?: unknown }> {
  const { owner, resources, recorded, today, open } = search;
  const own = today.find((each) => isSameRoute(each, recorded.connection)) ?? recorded.connection;
  const others = today.filter((each) => each !== own);
  const journals = new Map<string, Journal>();
  let failure: unknown;
  let isRemembered = false;

  for (const connection of withoutRepeats([
    ...others,
    own,
    ...[own, ...others].map((each) => asRecorded(each, recorded)),
  ])) {
    const host = open(connection);
    const survey = await host.survey({ owner, files: [] }).catch((error) => {
      if (connection === own) failure = error;
    });
    if (!survey) continue;
    const isSameUser = recorded.account
      ? survey.journal.account === recorded.account
      : actingUser(connection) === actingUser(recorded.connection);
    const isAsRecorded = isSameUser && connection.journal === recorded.connection.journal;
    const holds = survey.problems.length > 0 || survey.releases.some(({ resource }) => resources.includes(resource));
    const isTheirs = holds || (connection === own && isSameUser);
    if (isTheirs && !journals.has(survey.journal.place))
      journals.set(survey.journal.place, { connection, host, survey });
    const remembers = !isTheirs && (await host.remembers(resources[0]));
    if (isAsRecorded && (isTheirs || remembers)) return { journals: [...journals.values()] };
    isRemembered ||= remembers || recorded.tentative === true;
  }
  return { journals: [...journals.values()], failure: isRemembered ? undefined : failure };
}

function asRecorded(today: ConnectionOptions, { connection, account }: JournalSearch["recorded"]): ConnectionOptions {
  const { user = account, sudo, sudoPassword, sudoMethod, journal } = connection;
  return { sudoPassword, sudoMethod, ...today, user, sudo, journal };
}

function withoutRepeats(connections: ConnectionOptions[]): ConnectionOptions[] {
  return connections.filter((each, at) => connections.findIndex((other) => isSameRoute(each, other)) === at);
}
