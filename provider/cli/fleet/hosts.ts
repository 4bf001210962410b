import { resolve } from "node:path";
import type { Target } from "../../config/types.js";
import { sha256Of } from "../../plan/content.js";
import { actingUser } from "../../resources/compare.js";
import type { FleetSettings } from "../../resources/schemas.js";
import { hostNameOf, plainJson } from "../../resources/state.js";
import { chooseTargets, type Secrets } from "../../resources/targets.js";
import { isPlainObject } from "../../resources/wire.js";
import { parseConnection } from "../../transport/index.js";
import { missingConfiguration, pulumiName } from "../engine/project.js";
import { readStackConfig } from "../engine/stack-config.js";
import { type peekStackState, readStackState, type StackState } from "../engine/stack-state.js";
import type { Context } from "./context.js";

/** A host that a command works on. */
export interface Destination extends Pick<Target, "name" | "connection"> {
  stack: string;
}

/** A host to render for, with the settings of its stack. */
export interface FleetHost extends Destination {
  target: Target;
  settings: FleetSettings;
  secrets: Secrets;
}

/** The hosts that the flags select. What they leave out comes from the stack's configuration, as for a `Fleet`. */
export async function selectHosts(context: Context): Promise<FleetHost[]> {
  const { flags, engine, terminal } = context;
  if (flags.stack !== undefined) {
    const { settings, secrets } = await settingsOf(context, flags.stack);
    const fallback = engine.project.embedded ? "localhost" : flags.stack;
    const targets = await chooseTargets(settings, fallback, terminal.log);
    return targets.map((target) => ({ ...target, target, stack: flags.stack ?? "", settings, secrets }));
  }
  const targets = await chooseTargets(flagSettings(context), "localhost", terminal.log);
  return context.eachEngine(targets, async (target) => {
    const stack = stackNameOf(target.name);
    const { settings, secrets } = await settingsOf(context, stack);
    const connection = parseConnection({ sshConfig: settings.sshConfig, sudo: settings.sudo, ...target.connection });
    return { name: target.name, connection, target: { ...target, connection }, stack, settings, secrets };
  });
}

/**
 * The hosts of a command that renders nothing. With only `--stack`, they are those in its state, whatever program
 * wrote it. Otherwise the state still supplies what the flags leave out, such as the sudo of an earlier `up`,
 * as far as `read` can get at it.
 */
export async function selectRecordedHosts(context: Context, read: typeof peekStackState): Promise<Destination[]> {
  const { flags, engine, terminal } = context;
  const { stack } = flags;
  if (stack !== undefined && flags.inventory === undefined) {
    const recorded = recordedHosts(stack, await readStackState(engine, stack));
    const names = flags.hosts ?? [...new Set(recorded.map(({ name }) => name))];
    if (recorded.length > 0 && names.every((name) => recorded.some((host) => host.name === name))) {
      const kept = await chooseTargets({ hosts: names, limit: flags.limit }, stack, terminal.log);
      const { sshConfig, sudo } = flagSettings(context);
      return recorded
        .filter(({ name }) => kept.some((target) => target.name === name))
        .map((host) => ({ ...host, connection: { ...host.connection, ...plainJson({ sshConfig, sudo }) } }));
    }
  }
  const hosts = await selectHosts({ ...context, conf: context.conf ?? "." });
  const stacks = new Set(hosts.map((host) => host.stack));
  const states = new Map(await context.eachEngine(stacks, async (own) => [own, await read(engine, own)] as const));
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

async function settingsOf(context: Context, stack: string): Promise<{ settings: FleetSettings; secrets: Secrets }> {
  const { settings: stored, secrets } = await readStackConfig(context.engine, stack);
  const given = flagSettings(context);
  const merged = { ...stored, ...given, hosts: mergeHosts(stored.hosts, given) } as Record<string, unknown>;
  if (merged.config === undefined) throw missingConfiguration();
  // The flags are checked already, and the validator is slow to load.
  if (Object.keys(stored).length === 0) return { settings: merged as FleetSettings, secrets };
  const { fleetSchema, parseArguments } = await import("../../resources/schemas.js");
  return { settings: parseArguments(`The stack ${stack}`, fleetSchema, merged), secrets };
}

/** Hosts that are named by a flag keep the connection and variables that the stack has for them. */
function mergeHosts(stored: unknown, { hosts, inventory }: Partial<FleetSettings>): unknown {
  if (!Array.isArray(hosts)) return inventory === undefined ? stored : undefined;
  return isPlainObject(stored) ? Object.fromEntries(hosts.map((name) => [name, stored[name] ?? {}])) : hosts;
}

function flagSettings({ conf, flags }: Context): Partial<FleetSettings> {
  const { hosts, inventory, limit, baseDir, output, resourcePer, force } = flags;
  const sshConfig = flags.sshConfig && resolve(flags.sshConfig);
  const sudo = flags.sudoUser ?? flags.sudo;
  return plainJson({ config: conf, hosts, inventory, limit, sshConfig, sudo, baseDir, output, resourcePer, force });
}
