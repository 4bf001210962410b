import { relative } from "node:path";
import { settleAll, TmplError } from "../errors.js";
import type { RepositoryOptions } from "../render/types.js";

/**
 * Renders for every host, and says which YAML file each one got. Rejects with all their mistakes: each once, with the
 * hosts that have it.
 */
export async function renderEach<Host extends { name: string }, Result extends { configFile: string } | undefined>(
  hosts: Host[],
  render: (host: Host) => Promise<Result>,
  log: RepositoryOptions["log"],
): Promise<Result[]> {
  const outcomes = await Promise.allSettled(hosts.map(render));
  const keys = outcomes.map((each) => (each.status === "fulfilled" ? each.value?.configFile : each.reason?.message));
  const namesOf = new Map<string, string[]>();
  for (const [index, key] of keys.entries()) namesOf.set(key, [...(namesOf.get(key) ?? []), hosts[index].name]);

  const results = await settleAll(
    outcomes.map(async (outcome) => {
      if (outcome.status === "fulfilled") return outcome.value;
      const { reason } = outcome;
      if (hosts.length === 1 || !(reason instanceof TmplError)) throw reason;
      throw new TmplError(reason.exitCode, `${reason.message}\n  for ${listed(namesOf.get(reason.message))}`);
    }),
  );
  for (const [file, names] of namesOf) {
    if (file === undefined) continue;
    log("info", `Using ${file.startsWith(`${process.cwd()}/`) ? relative(".", file) : file} for ${listed(names)}`);
  }
  return results;
}

function listed(names: string[] = []): string {
  return names.length > 5 ? `${names.slice(0, 3).join(", ")} and ${names.length - 3} more` : names.join(", ");
}
