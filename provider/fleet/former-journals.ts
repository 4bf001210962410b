// A host that was last deployed by another address, user or journal may have files that today's journal lacks.

import { groupBy, messageOf } from "../common/index.js";
import type { Recorded } from "../engine/types.js";
import type { Survey } from "../host/types.js";
import type { Journal, Outputs } from "../resources/index.js";
import { actingUser, findJournals, isSameRoute } from "../resources/index.js";
import type { ConnectionOptions } from "../transport/types.js";
import { reach } from "./each-host.js";
import { connectionIn, scopeIn } from "./records.js";
import type { Run } from "./run.js";
import type { Destination } from "./types.js";

export interface FormerJournals {
  journals: (Journal & { resources: Recorded[] })[];
  /** Why one of them did not answer. */
  failure?: unknown;
}

/** Asks nothing where the host is reached as it was. */
export async function surveyFormerJournals(
  run: Run,
  host: Destination,
  recorded: Recorded[],
  today: Survey,
): Promise<FormerJournals> {
  const moved = recorded.filter(({ outputs }) => wasElsewhere(outputs, host, today));
  const groups = groupBy(moved, ({ outputs }) =>
    JSON.stringify([scopeIn(outputs), outputs.connection, outputs.account, outputs.tentative]),
  );
  const found: FormerJournals = { journals: [] };
  for (const resources of groups.values()) {
    const [{ outputs }] = resources;
    const { journals, failure } = await findRecordedJournals(run, host, resources);
    const others = journals.filter(({ survey }) => survey.journal.place !== today.journal.place);
    found.journals.push(...others.map((journal) => ({ ...journal, resources })));
    const was = `${host.name} was last deployed on ${describeRoute(outputs.connection)}`;
    if (others.length > 0) run.log("warning", `${was}. What is no longer declared there will be given back.`);
    if (journals.length === 0 && failure) {
      run.log(
        "warning",
        `${was}, which cannot be reached, so its files there cannot be given back: ${messageOf(failure)}`,
      );
      found.failure = failure;
    }
  }
  return found;
}

/** The journals of resources that were all recorded alike. */
export function findRecordedJournals(
  run: Run,
  host: Destination,
  resources: Recorded[],
): ReturnType<typeof findJournals> {
  const [{ outputs }] = resources;
  return findJournals({
    owner: scopeIn(outputs),
    resources: resources.map(({ id }) => id),
    recorded: { ...outputs, connection: connectionIn(run, outputs) },
    today: [host.connection],
    open: (connection) => reach(run, { name: host.name, connection }),
  });
}

export function wasElsewhere({ connection, account }: Outputs, host: Destination, today: Survey): boolean {
  return !isSameRoute(connection, host.connection) || (account !== undefined && account !== today.journal.account);
}

export function describeRoute(connection: ConnectionOptions): string {
  const { host, port, journal } = connection;
  const user = actingUser(connection) ?? "the login user";
  return `${host}${port ? `:${port}` : ""} as ${user}${journal ? ` with the journal ${journal}` : ""}`;
}
