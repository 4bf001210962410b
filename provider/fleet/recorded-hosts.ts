// The hosts of a request that renders nothing.

import { groupBy, plainJson } from "../common/index.js";
import { type peekStackState, readStackState } from "../engine/index.js";
import type { Recorded, StackState } from "../engine/types.js";
import type { Scope } from "../plan/types.js";
import { actingUser, isSameRoute } from "../resources/index.js";
import { chooseTargets } from "../site/index.js";
import type { Settings } from "../site/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import { scopeOf } from "./each-host.js";
import { findRecordedJournals } from "./former-journals.js";
import { byHost, connectionIn, recordsOf, scopeIn } from "./records.js";
import type { Run, States } from "./run.js";
import { readStates } from "./run.js";
import type { FleetHost } from "./selection.js";
import { selectHosts } from "./selection.js";
import type { Destination } from "./types.js";

export interface RecordedHost extends Destination {
  /** If the request or the stack names a configuration. */
  settings?: Settings;
}

/**
 * Given only a stack, the hosts are those in its state, whatever program wrote it. Each is reached as it is declared
 * today, and the state supplies what that leaves open, such as the sudo of an earlier `up`, as far as `read` can get at it.
 */
export async function selectRecordedHosts(
  run: Run,
  read: typeof peekStackState,
): Promise<{ hosts: RecordedHost[]; states: States }> {
  const { stack, overrides } = run.request;
  if (stack !== undefined && overrides.inventory === undefined) {
    const state = await readStackState(run.engine, stack);
    const hosts = await hostsIn(run, stack, state);
    if (hosts) return { hosts, states: new Map([[stack, state]]) };
  }
  const declared = await selectHosts(run, { ...overrides, fallbackConfig: NO_CONFIGURATION });
  const states = await readStates(run, declared, read);
  return {
    hosts: declared.map((host) => reconcile(run, host, recordsOf(run, host, states.get(host.stack)).resources)),
    states,
  };
}

/** Stands in where none is named, since these requests do without one. */
const NO_CONFIGURATION = "(none)";

/** One for each journal, since a program may write to one host as several users. Nothing if the state lacks one. */
async function hostsIn(run: Run, stack: string, state: StackState): Promise<RecordedHost[] | undefined> {
  const { hosts: named, limit, sshConfig, sudo, journal, config, vault } = run.request.overrides;
  const flags = plainJson({ sshConfig, sudo, journal });
  const byName = byHost(state);
  const names = named ?? [...byName.keys()];
  if (byName.size === 0 || !names.every((name) => byName.has(name))) return undefined;
  const kept = await chooseTargets({ hosts: names, limit }, stack, run.log);
  // A stack's configuration may not be a fleet's, and what is wrong with it must not stand in the way of an undoing.
  const declared = await selectHosts({ ...run, log: () => {} }, { ...plainJson({ config, ...flags }), vault }).catch(
    () => [],
  );
  const journals = kept.flatMap(({ name }) => {
    const resources = byName.get(name) ?? [];
    const live = resources.some(({ replaced }) => !replaced)
      ? resources.filter(({ replaced }) => !replaced)
      : resources;
    const routes = groupBy(live, ({ outputs: { connection } }) =>
      JSON.stringify([connection.port, actingUser(connection), connection.journal]),
    );
    return [...routes.values()].map((own) => ({ name, own, today: declared.find((host) => host.name === name) }));
  });
  return Promise.all(
    journals.map(async ({ name, own, today }) => {
      const recorded = { ...connectionIn(run, own[0].outputs), ...flags };
      if (today === undefined)
        return { name, stack, connection: recorded, scope: scopeFor(run, { name, stack, connection: recorded }, own) };
      // With no list of hosts, a stack's settings do not say where its host is.
      const isListed = today.settings.hosts !== undefined || today.settings.inventory !== undefined;
      const host = reconcile(
        run,
        isListed ? today : { ...today, connection: { ...today.connection, host: recorded.host } },
        own,
      );
      if (isSameRoute(host.connection, recorded)) return host;
      // It is declared at another address, as another user or with another journal than its last update's.
      const { journals: found } = await findRecordedJournals(run, host, own);
      return { ...host, connection: found[0]?.connection ?? recorded };
    }),
  );
}

function reconcile(run: Run, { name, stack, connection, settings }: FleetHost, resources: Recorded[]): RecordedHost {
  const earlier = resources.findLast(({ replaced }) => !replaced) ?? resources.at(-1);
  const recorded: Partial<ConnectionOptions> = earlier ? connectionIn(run, earlier.outputs) : {};
  const { sshConfig, sudo, sudoPassword, journal } = recorded;
  const sudoMethod = connection.sudo ? undefined : recorded.sudoMethod;
  // An inventory says all about a host, so what it leaves out has been taken out.
  const open =
    settings.inventory === undefined ? recorded : plainJson({ sshConfig, sudo, sudoPassword, sudoMethod, journal });
  const host = { name, stack, connection: { ...open, ...connection } };
  return {
    ...host,
    scope: scopeFor(run, host, resources),
    settings: settings.config === NO_CONFIGURATION ? undefined : settings,
  };
}

/** The runs of a renamed stack stay under its former name until its first update. */
function scopeFor(run: Run, host: Destination, resources: Recorded[]): Scope | undefined {
  const { stack } = scopeOf(run, host);
  return resources.length > 0 && resources.every(({ outputs }) => outputs.stack !== stack)
    ? scopeIn(resources[0].outputs)
    : undefined;
}
