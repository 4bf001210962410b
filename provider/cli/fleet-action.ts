// What the commands that work on hosts share: flags become a request, and a result becomes output and an exit code.

import { resolve } from "node:path";
import { ExitCode, exitCodeOf, isUnderHome, plainJson } from "../common/index.js";
import { Vault } from "../config/index.js";
import type { FleetRequest, FleetResult } from "../fleet/types.js";
import type { Action } from "./action.js";
import { readExtraVariables } from "./extra-vars.js";
import type { Flags } from "./flags.js";
import { TerminalOperator } from "./operator.js";
import { plansToJson } from "./output/plan-data.js";
import { printResults, resultsToJson } from "./output/results.js";
import { templateCache } from "./template-cache.js";

/** Makes a command of a function that takes a request. */
export function fleetAction(
  work: (request: FleetRequest, operator: TerminalOperator, rest: string[]) => Promise<number>,
): Action {
  return (conf, flags, terminal, rest) => {
    const request = requestOf(conf, flags);
    if (flags.extraVars) request.overrides.extraVars = readExtraVariables(flags.extraVars, terminal.log);
    return work(request, new TerminalOperator(terminal, flags), rest);
  };
}

/** Prints a closing line for each host, or the whole as JSON, and gives the exit code of the first that failed. */
export function conclude({ flags, terminal }: TerminalOperator, result: FleetResult, more: object = {}): number {
  const { plans, hosts, run, ending } = result;
  if (ending === "declined" && hosts.length === 0) {
    terminal.note("Nothing was changed.");
    return ExitCode.general;
  }
  if (flags.json) {
    const changes = new Map(plansToJson(plans).map((plan) => [plan.host, plan.changes]));
    const rows = resultsToJson(hosts).map((row) => ({ ...row, changes: changes.get(row.host) ?? [] }));
    terminal.json({ run, ...more, hosts: rows });
  } else printResults(terminal, hosts);
  if (ending === "declined") {
    terminal.note("Nothing more was changed.");
    return ExitCode.general;
  }
  const failed = hosts.find((host) => host.status === "failed");
  if (failed) return exitCodeOf(failed.error);
  return ending === "interrupted" ? ExitCode.general : 0;
}

function requestOf(config: string | undefined, flags: Flags): FleetRequest {
  const { hosts, inventory, limit, baseDir, output, resourcePer, force, canary, batch } = flags;
  const overrides = plainJson({
    config,
    hosts,
    inventory,
    limit,
    sshConfig: flags.sshConfig && resolve(flags.sshConfig),
    sudo: flags.sudoUser ?? flags.sudo,
    journal: flags.journal,
    baseDir,
    output,
    // A relative folder starts at the home on a host. But typed for this machine, it starts here, as for `render`.
    localOutput: output === undefined || isUnderHome(output) ? undefined : resolve(output),
    resourcePer,
    rolloutOverrides: { canary, batch },
    force,
  });
  const { state, backend, project, stack, parallel } = flags;
  const vault = Vault.of(flags.vaultPasswordFile);
  return {
    overrides: { ...overrides, vault },
    place: { state, backend, project },
    stack,
    parallel,
    bytecodeCache: templateCache(),
  };
}
