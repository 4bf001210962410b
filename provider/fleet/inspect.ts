import type { Survey } from "../host/types.js";
import type { DesiredFile } from "../plan/types.js";
import type { Declaration } from "../render/types.js";
import { renderHosts } from "../site/index.js";
import { onEachHost } from "./each-host.js";
import type { Run } from "./run.js";
import type { FleetHost } from "./selection.js";
import { selectHosts } from "./selection.js";
import type { Attempt } from "./types.js";

/** What is declared for a host, and how the host differs from it. */
export interface Findings {
  declaration: Declaration<DesiredFile>;
  survey: Survey;
}

/**
 * Renders for every selected host and compares with what is there. A mistake in the configuration stops them all;
 * a host that cannot be reached fails alone.
 */
export async function inspectFleet(run: Run): Promise<Attempt<FleetHost, Findings>[]> {
  const hosts = await selectHosts(run);
  const rendered = await renderHosts(hosts, { log: run.log, bytecodeCache: run.request.bytecodeCache });
  const byHost = new Map(rendered.map((each) => [each.host, each]));
  return onEachHost(run, "comparing", hosts, async (host, owner, target) => {
    const own = byHost.get(target) as (typeof rendered)[number];
    if ("error" in own) throw own.error;
    const { declaration } = own;
    return {
      declaration,
      survey: await host.survey({ owner, files: declaration.files, force: target.settings.force }),
    };
  });
}
