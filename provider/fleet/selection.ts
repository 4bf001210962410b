// Which hosts a request is about, and the stack of each.

import { plainJson } from "../common/index.js";
import {
  findSelectedStack,
  type peekStackState,
  pulumiName,
  readStackConfig,
  readStackState,
} from "../engine/index.js";
import type { StackState } from "../engine/types.js";
import { sha256Of } from "../plan/index.js";
import { actingUser, hostNameOf } from "../resources/index.js";
import { chooseTargets, resolveSettings } from "../site/index.js";
import type { Settings, SiteHost } from "../site/types.js";
import { parseConnection } from "../transport/index.js";
import type { Run } from "./run.js";
import type { Destination } from "./types.js";

/** A host to render for, with the settings of its stack. */
export interface FleetHost extends SiteHost, Destination {}

/** The hosts that a request selects. What it leaves open comes from the stack's configuration, as for a `Fleet`. */
export async function selectHosts(run: Run, overrides = run.request.overrides): Promise<FleetHost[]> {
  const { engine, log } = run;
  const settingsOf = async (stack: string): Promise<Settings> =>
    resolveSettings(await readStackConfig(engine, stack), overrides);
  const { stack } = run.request;
  if (stack !== undefined) {
    const settings = await settingsOf(stack);
    const targets = await chooseTargets(settings, engine.project.embedded ? "localhost" : stack, log);
    return targets.map((target) => ({ ...target, stack, settings }));
  }
  const isBare = overrides.hosts === undefined && overrides.inventory === undefined;
  const selected = isBare ? await findSelectedStack(engine) : undefined;
  if (selected !== undefined && selected !== "localhost") {
    log(
      "warning",
      `This command aims at THIS MACHINE (localhost), not at the project's selected stack, ${selected}. ` +
        `For that stack, add --stack ${selected}. For this machine without the warning, add -H localhost.`,
    );
  }
  return run.eachEngine(await chooseTargets(overrides, "localhost", log), async (target) => {
    const own = stackNameOf(target.name);
    const settings = await settingsOf(own);
    const connection = parseConnection({ sshConfig: settings.sshConfig, sudo: settings.sudo, ...target.connection });
    return { ...target, connection, stack: own, settings };
  });
}

/**
 * The hosts of a request that renders nothing. Given only a stack, they are those in its state, whatever program
 * wrote it. Otherwise the state still supplies what the request leaves open, such as the sudo of an earlier `up`,
 * as far as `read` can get at it.
 */
export async function selectRecordedHosts(run: Run, read: typeof peekStackState): Promise<Destination[]> {
  const { engine, log } = run;
  const { stack, overrides } = run.request;
  if (stack !== undefined && overrides.inventory === undefined) {
    const recorded = recordedHosts(stack, await readStackState(engine, stack));
    const names = overrides.hosts ?? [...new Set(recorded.map(({ name }) => name))];
    if (recorded.length > 0 && names.every((name) => recorded.some((host) => host.name === name))) {
      const { limit, sshConfig, sudo } = overrides;
      const kept = await chooseTargets({ hosts: names, limit }, stack, log);
      return recorded
        .filter(({ name }) => kept.some((target) => target.name === name))
        .map((host) => ({ ...host, connection: { ...host.connection, ...plainJson({ sshConfig, sudo }) } }));
    }
  }
  const hosts = await selectHosts(run, { config: ".", ...overrides });
  const stacks = new Set(hosts.map((host) => host.stack));
  const states = new Map(await run.eachEngine(stacks, async (own) => [own, await read(engine, own)] as const));
  return hosts.map(({ name, stack: own, connection }) => {
    const earlier = states.get(own)?.recorded.find(({ outputs }) => hostNameOf(outputs) === name);
    return { name, stack: own, connection: { ...earlier?.outputs.connection, ...connection } };
  });
}

/** A host's name where Pulumi allows it; else a form of it that no other host has. */
function stackNameOf(host: string): string {
  const name = pulumiName(host);
  return name === host ? name : `${name}-${sha256Of(host).slice(0, 6)}`;
}

/** One for each journal: a program may write to one host as several users. */
function recordedHosts(stack: string, { recorded }: StackState): Destination[] {
  const hosts = recorded.map(({ outputs }): [string, Destination] => {
    const { connection } = outputs;
    const name = hostNameOf(outputs);
    return [JSON.stringify([name, connection.port, actingUser(connection)]), { name, stack, connection }];
  });
  return [...new Map(hosts).values()];
}
