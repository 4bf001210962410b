import { didYouMean, ExitCode, TmplError } from "../common/index.js";
import type { VariableReport } from "../render/types.js";
import { explainHosts } from "../site/index.js";
import { renderFailures } from "./results.js";
import { withRun } from "./run.js";
import { selectHosts } from "./selection.js";
import type { FailedHost, FleetRequest, Operator } from "./types.js";

export interface HostVariables {
  host: string;
  variables: VariableReport[];
}

/** Each host's variables, or those that are named, and where they come from. */
export function vars(
  request: FleetRequest,
  operator: Operator,
  names: string[],
): Promise<{ found: HostVariables[]; failed: FailedHost[] }> {
  return withRun(request, operator, async (run) => {
    const results = await explainHosts(await selectHosts(run), names, { log: run.log });
    const known = results.flatMap((each) => ("error" in each ? [] : { host: each.host.name, ...each.declaration }));
    const failed = renderFailures(results);
    const set = new Set(
      known.flatMap(({ variables }) => variables.flatMap(({ name, setting }) => (setting ? name : []))),
    );
    const unset = names.filter((name) => !set.has(name));
    if (unset.length > 0 && failed.length === 0) {
      const candidates = new Set(known.flatMap((each) => each.names));
      const lines = unset.map((name) => `There is no variable "${name}".${didYouMean(name, candidates)}`);
      throw new TmplError(ExitCode.usage, lines.join("\n"));
    }
    return { found: known.map(({ host, variables }) => ({ host, variables })), failed };
  });
}
