import { homedir } from "node:os";
import { didYouMean, ExitCode, isWithin, TmplError } from "../common/index.js";
import { resolveOnTarget } from "../config/index.js";
import { contentFromBytes } from "../plan/index.js";
import type { DesiredEntry } from "../plan/types.js";
import { renderHosts } from "../site/index.js";
import { renderFailures } from "./results.js";
import { withRun } from "./run.js";
import { selectHosts } from "./selection.js";
import type { FailedHost, FleetRequest, Operator } from "./types.js";

/** A secret file has a placeholder for its content. */
export interface HostEntries {
  host: string;
  entries: DesiredEntry[];
}

const PLACEHOLDER = "[secret]\n";

/** What each host gets, or the part of it at and below some paths. */
export function show(
  request: FleetRequest,
  operator: Operator,
  paths: string[],
): Promise<{ found: HostEntries[]; failed: FailedHost[] }> {
  return withRun(request, operator, async (run) => {
    const results = await renderHosts(await selectHosts(run), { log: run.log, bytecodeCache: request.bytecodeCache });
    const all = results.flatMap((each) =>
      "error" in each ? [] : { host: each.host.name, entries: each.declaration.files.map(withoutSecret) },
    );
    const failed = renderFailures(results);
    if (paths.length === 0) return { found: all, failed };

    if (failed.length === 0) requireDeclared(paths, all);
    const pick = (entries: DesiredEntry[]): DesiredEntry[] => [
      ...new Set(paths.flatMap((path) => entriesAt(path, entries))),
    ];
    return { found: all.map(({ host, entries }) => ({ host, entries: pick(entries) })), failed };
  });
}

function withoutSecret(entry: DesiredEntry): DesiredEntry {
  return entry.kind === undefined && entry.secret ? { ...entry, content: contentFromBytes(PLACEHOLDER) } : entry;
}

function entriesAt(typed: string, entries: DesiredEntry[]): DesiredEntry[] {
  const path = resolveOnTarget("~", typed);
  // The shell has made this machine's home of a `~` that meant the host's.
  const spellings = [path, ...(isWithin(path, homedir()) ? [`~${path.slice(homedir().length)}`] : [])];
  return entries.filter((entry) => spellings.some((one) => one === "/" || isWithin(entry.path, one)));
}

function requireDeclared(paths: string[], hosts: HostEntries[]): void {
  const entries = hosts.flatMap((host) => host.entries);
  const declared = new Set(entries.map(({ path }) => path));
  const lines = paths
    .filter((path) => entriesAt(path, entries).length === 0)
    .map((path) => {
      const longer = [...declared].find((one) => one.endsWith(`/${path}`));
      return `Nothing is declared at ${path}.${longer ? ` Did you mean "${longer}"?` : didYouMean(path, declared)}`;
    });
  if (lines.length > 0) throw new TmplError(ExitCode.usage, lines.join("\n"));
}
