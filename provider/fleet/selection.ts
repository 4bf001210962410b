// Which hosts a request is about, and the stack of each.

import { groupBy, settleAll } from "../common/index.js";
import type { Log } from "../common/types.js";
import { Problems } from "../config/index.js";
import { findSelectedStack, readStackConfig } from "../engine/index.js";
import { chooseTargets, resolveSettings } from "../site/index.js";
import type { Overrides, Settings, SiteHost } from "../site/types.js";
import { parseConnection } from "../transport/index.js";
import { stackNameOf } from "./records.js";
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
  return selectWithOwnStacks(run, overrides, settingsOf);
}

/**
 * Only the inventory tells which stacks there are, and a stack may have the password of that inventory's vaults, or
 * name the configuration. It is then read again for those hosts, and what it had to say the first time is dropped.
 */
async function selectWithOwnStacks(
  run: Run,
  overrides: Overrides,
  settingsOf: (stack: string) => Promise<Settings>,
): Promise<FleetHost[]> {
  const { hosts: listed, inventory, limit, sshConfig, sudo, journal } = overrides;
  const choice = { hosts: listed, inventory, limit, sshConfig, sudo, journal };
  const config = overrides.config ?? overrides.fallbackConfig;
  const { baseDir, vault, extraVars } = overrides;
  let held: Parameters<Log>[] = [];
  let isTentative = false;
  try {
    const guess = { ...choice, config, baseDir, vault, extraVars: new Problems().attempt(() => extraVars?.(vault)) };
    const hold: Log = (...message) => void held.push(message);
    const first = await chooseTargets(guess, "localhost", hold).catch(() => {
      isTentative = true;
      held = [];
      return chooseTargets({ ...guess, isTentative }, "localhost", hold);
    });
    const hosts = await run.eachEngine(first, async (target) => {
      const stack = stackNameOf(target.name);
      return { ...target, stack, settings: await settingsOf(stack) };
    });
    const unsure = hosts.filter(
      ({ settings }) => isTentative || settings.secrets.lookUp("vaultPassword") || settings.config !== config,
    );
    if (unsure.length === hosts.length && hosts.length > 0) held = [];
    const alike = [...groupBy(unsure, ({ settings }) => settings.vault).values()].flatMap((some) => [
      ...groupBy(some, ({ settings }) => settings.config).values(),
    ]);
    await settleAll(
      alike.map(async (some) => {
        const only = some.map(({ name }) => name);
        const again = await chooseTargets({ ...some[0].settings, ...choice, only }, "localhost", run.log);
        for (const [index, target] of again.entries()) Object.assign(some[index], target);
      }),
    );
    return hosts.map((host) => {
      const { sshConfig, sudo, journal } = host.settings;
      return { ...host, connection: parseConnection({ sshConfig, sudo, journal, ...host.connection }) };
    });
  } finally {
    for (const message of held) run.log(...message);
  }
}
