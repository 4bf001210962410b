import { relative } from "node:path";
import { ExitCode, groupBy, remember, settleAll, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import type { BytecodeCache } from "../jinja/index.js";
import { openRepository } from "../render/index.js";
import type { Explanation, Repository } from "../render/types.js";
import { isHere, renderTargetOf } from "./hosts.js";
import type { RenderedHost, Rendering, SiteHost } from "./types.js";

interface RenderOptions {
  log: Log;
  /** Hears which YAML file each host gets. Default: `log`. */
  announce?(message: string): void;
  bytecodeCache?: BytecodeCache;
}

/**
 * Renders for every host before any is touched. Rejects with all their mistakes: each once, with the hosts that have it.
 * A host that cannot be reached for its facts is no mistake, so it gets its error in place of a declaration.
 */
export async function renderHosts<Host extends SiteHost>(
  hosts: Host[],
  options: RenderOptions,
): Promise<Rendering<Host>[]> {
  return declareAll(hosts, options, (repository, host) =>
    unlessUnreachable(host, repository.render(renderTargetOf(host))),
  );
}

/** Each host's variables in place of its entries. */
export function explainHosts<Host extends SiteHost>(
  hosts: Host[],
  names: string[],
  options: RenderOptions,
): Promise<Answer<Host, Explanation>[]> {
  return declareAll(hosts, options, (repository, host) =>
    unlessUnreachable(host, repository.explain(renderTargetOf(host), names)),
  );
}

type Answer<Host, Result> = { host: Host; declaration: Result } | { host: Host; error: TmplError };

function unlessUnreachable<Host, Result>(host: Host, work: Promise<Result>): Promise<Answer<Host, Result>> {
  return work.then(
    (declaration) => ({ host, declaration }),
    (error) =>
      error instanceof TmplError && error.exitCode === ExitCode.unreachable ? { host, error } : Promise.reject(error),
  );
}

/** `renderHosts` without the files' content: nothing renders or connects. */
export function listHosts<Host extends SiteHost>(hosts: Host[], options: RenderOptions): Promise<RenderedHost<Host>[]> {
  return declareAll(hosts, options, async (repository, host) => ({
    host,
    declaration: await repository.list(host.name),
  }));
}

/** Hosts with equal settings share a repository, so that its YAML is parsed, and its templates compiled, once. */
async function declareAll<Host extends SiteHost, Result extends { host: Host; declaration?: { configFile: string } }>(
  hosts: Host[],
  { log, bytecodeCache, announce = (message) => log("info", message) }: RenderOptions,
  declare: (repository: Repository, host: Host) => Promise<Result>,
): Promise<Result[]> {
  const repositories = new Map<string, Repository>();
  const vaults = [...new Set(hosts.map(({ settings }) => settings.vault))];
  const outcomes = await Promise.allSettled(
    hosts.map((host) => {
      const source = { config: host.settings.config, baseDir: host.settings.baseDir, output: outputOf(host) };
      const { vault } = host.settings;
      const key = JSON.stringify([source, vaults.indexOf(vault)]);
      const repository = remember(repositories, key, () => openRepository({ ...source, vault, log, bytecodeCache }));
      return declare(repository, host);
    }),
  );
  await Promise.all([...repositories.values()].map((repository) => repository.close()));
  const results = await requireAll(hosts, outcomes);
  for (const [file, some] of groupBy(results, ({ declaration }) => declaration?.configFile)) {
    if (file === undefined) continue;
    const shown = file.startsWith(`${process.cwd()}/`) ? relative(".", file) : file;
    announce(`Using ${shown} for ${listed(some.map(({ host }) => host))}`);
  }
  return results;
}

function requireAll<Result>(hosts: SiteHost[], outcomes: PromiseSettledResult<Result>[]): Promise<Result[]> {
  const mistakes = new Map(hosts.map((host, at) => [host, outcomes[at].status === "rejected" && outcomes[at].reason]));
  const alike = groupBy(hosts, (host) => mistakes.get(host)?.message);
  return settleAll(
    outcomes.map(async (outcome) => {
      if (outcome.status === "fulfilled") return outcome.value;
      const { reason } = outcome;
      if (!(reason instanceof TmplError)) throw reason;
      throw new TmplError(reason.exitCode, `${reason.message}\n  for ${listed(alike.get(reason.message))}`);
    }),
  );
}

function outputOf(host: SiteHost): string | undefined {
  return (isHere(host) && host.settings.localOutput) || host.settings.output;
}

function listed(hosts: SiteHost[] = []): string {
  const names = hosts.map(({ name }) => name);
  return names.length > 5 ? `${names.slice(0, 3).join(", ")} and ${names.length - 3} more` : names.join(", ");
}
