// Which hosts a request is about, and the stack of each.

import { findSelectedStack, readStackConfig } from "../engine/index.js";
import { chooseTargets, resolveSettings } from "../site/index.js";
import type { Settings, SiteHost } from "../site/types.js";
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
  return run.eachEngine(await chooseTargets(overrides, "localhost", log), async (target) => {
    const own = stackNameOf(target.name);
    const settings = await settingsOf(own);
    const { sshConfig, sudo, journal } = settings;
    const connection = parseConnection({ sshConfig, sudo, journal, ...target.connection });
    return { ...target, connection, stack: own, settings };
  });
}
