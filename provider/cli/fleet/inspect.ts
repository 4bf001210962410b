import { resolve } from "node:path";
import { isUnderHome } from "../../config/paths.js";
import { combineErrors, ExitCode, TmplError } from "../../errors.js";
import type { Survey } from "../../host/types.js";
import type { DesiredFile } from "../../plan/types.js";
import { openRepository } from "../../render/index.js";
import { isLocalName } from "../../render/names.js";
import type { Declaration, Repository } from "../../render/types.js";
import { renderEach } from "../../resources/render-each.js";
import { withVariables } from "../../resources/targets.js";
import type { HostResult } from "../output/index.js";
import { templateCache } from "../template-cache.js";
import { type Attempt, type Context, onEachHost } from "./context.js";
import { type FleetHost, selectHosts } from "./hosts.js";

export interface Inspection {
  declaration: Declaration<DesiredFile>;
  survey: Survey;
}

export interface Inspected {
  host: FleetHost;
  value: Inspection;
}

/**
 * Renders for every selected host and compares with what is there. A mistake in the configuration stops them all;
 * a host that cannot be reached fails alone.
 */
export async function inspectFleet(context: Context): Promise<Attempt<FleetHost, Inspection>[]> {
  const hosts = await selectHosts(context);
  const declarations = await renderAll(context, hosts);
  return onEachHost(context, "Comparing", hosts, async (host, owner, target) => {
    const declaration = await (declarations.get(target) as Promise<Declaration<DesiredFile>>);
    const survey = await host.survey({ owner, files: declaration.files, force: target.settings.force });
    return { declaration, survey };
  });
}

/** The closing line of a host that is not changed, or not yet. */
export function plannedResult(attempt: Attempt<{ name: string }, { survey: Survey }>): HostResult {
  const host = attempt.host.name;
  if ("error" in attempt) return { host, status: "failed", error: attempt.error };
  const { changes, problems, unfinished } = attempt.value.survey;
  if (problems.length > 0) return { host, status: "failed", error: combineErrors(problems.map(({ error }) => error)) };
  return { host, status: "planned", changes, note: unfinished ? "an interrupted run is to be finished" : undefined };
}

async function renderAll(
  { flags, terminal }: Context,
  hosts: FleetHost[],
): Promise<Map<FleetHost, Promise<Declaration<DesiredFile>>>> {
  const bytecodeCache = templateCache();
  const repositories = new Map<string, Repository>();
  const render = (host: FleetHost): Promise<Declaration<DesiredFile>> => {
    const { config, baseDir } = host.settings;
    const output = outputFor(host, flags.output);
    const key = JSON.stringify([config, baseDir, output]);
    const repository =
      repositories.get(key) ?? openRepository({ config, baseDir, output, bytecodeCache, log: terminal.log });
    repositories.set(key, repository);
    return repository.render(withVariables(host.target, host.settings, host.secrets));
  };
  const declarations = new Map(hosts.map((host) => [host, render(host)]));
  try {
    await renderEach(hosts, async (host) => declarations.get(host)?.catch(unlessUnreachable), terminal.log);
  } finally {
    await Promise.all([...repositories.values()].map((repository) => repository.close()));
  }
  return declarations;
}

/** A relative folder starts at the home on a host. But typed for this machine, it starts here, as it does for `render`. */
function outputFor({ connection, settings }: FleetHost, typed: string | undefined): string | undefined {
  const isHere = isLocalName(connection.host) && connection.port === undefined;
  return typed !== undefined && isHere && !isUnderHome(typed) ? resolve(typed) : settings.output;
}

/** A template that asks a dead host for its facts is no mistake. */
function unlessUnreachable(error: unknown): undefined {
  if (error instanceof TmplError && error.exitCode === ExitCode.unreachable) return undefined;
  throw error;
}
