// What the provider's create, update, delete and read share.

import { ExitCode, exitCodeOf, messageOf, TmplError } from "../common/index.js";
import { newRunId } from "../host/index.js";
import type { Deployment, Host, Outcome } from "../host/types.js";
import { PlanMoved } from "../plan/index.js";
import type { Claim } from "../plan/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import { instruction, ProviderVariable, report, reportOf, warn } from "./command-channel.js";
import type { Declarations } from "./declarations.js";
import { engineError } from "./engine-error.js";
import { findJournals } from "./journals.js";
import { declarationsOf } from "./known-stacks.js";
import { reachHost } from "./reach.js";
import type { Outputs } from "./state.js";
import { claimOf, requireKnownVersion } from "./state.js";

const ownRun = newRunId();

/** Without the command, one process serves one operation on one stack, so its life is a run. */
export function currentRun(): string {
  return instruction("run") || ownRun;
}

/** A resource that the engine has asked about. */
export interface Subject {
  claim: Claim;
  /** Its host's name today. */
  name: string;
  declarations: Declarations;
}

/** Does the work of one call, and turns its failure into an error for the engine. */
export async function operate<Result>(
  id: string,
  state: Outputs,
  work: (subject: Subject) => Promise<Result>,
): Promise<Result> {
  const declarations = declarationsOf(state.stack, id);
  const name = declarations.nameOf(state.host ?? state.connection?.host ?? "pulumi-tmpl");
  try {
    requireKnownVersion(state);
    return await work({ claim: claimOf(id, state), name, declarations });
  } catch (error) {
    declarations.failed.add(name);
    throw error instanceof Unfinished ? engineError(name, error.errors, error.partial) : engineError(name, [error]);
  }
}

/** Some transactions failed. With `partial`, the engine stores that state and tries again at the next `up`. */
export class Unfinished extends Error {
  constructor(
    readonly errors: unknown[],
    readonly partial?: { id: string; outputs: Outputs },
  ) {
    super("unfinished");
  }
}

/** Refuses to work on a host that the command's plan does not have, as when a teammate has just added it. */
export function requirePlanned({ name, declarations }: Subject): void {
  if (declarations.isPlanned && !declarations.briefingOf(name)) throw new PlanMoved(`The stack ${declarations.stack}`);
}

/** Makes a resource's files be these, through one connection, and reports what changed. */
export async function apply(
  { claim, name, declarations }: Subject,
  connection: ConnectionOptions,
  request: Pick<Deployment, "files" | "services" | "formerly" | "keep" | "force" | "renewed">,
): Promise<Outcome> {
  const outcome = await reachHost(name, connection).deploy({
    ...request,
    ...declarations.company,
    run: currentRun(),
    claim,
    neighbours: declarations.through(name, connection)?.wishes,
    approved: declarations.approvedFor(name),
    onWarning: (warning) => warn(name, warning),
  });
  report(reportOf(name, outcome));
  return outcome;
}

/** The journals that have a resource. */
export function journalsOf({ claim, name, declarations }: Subject, recorded: Outputs): ReturnType<typeof findJournals> {
  const open = (connection: ConnectionOptions): Host => reachHost(name, connection);
  return findJournals({
    owner: claim,
    resources: [claim.resource],
    recorded,
    today: declarations.connectionsOf(name),
    open,
  });
}

/** Swallows the failure to reach a host that the operator has declared gone. */
export function forget({ name, claim, declarations }: Subject, error: unknown): undefined {
  if (exitCodeOf(error) !== ExitCode.unreachable) throw error;
  const named = instruction("forget")?.split(",") ?? [];
  if (declarations.briefingOf(name)?.forget || named.includes(name) || named.includes(claim.host)) return undefined;
  const update =
    declarations.connectionsOf(name).length > 0 ? "" : ` If only the way to it has changed, ${UPDATE_FIRST}.`;
  const drop = `If the host is gone for good, set ${ProviderVariable.forget}=${claim.host} to drop it from the state.`;
  throw new TmplError(ExitCode.unreachable, `${messageOf(error)}${update} ${drop}`);
}

/** What to do where the engine knows only what the state says. */
export const UPDATE_FIRST =
  "declare its files and run pulumi up first, with no refresh, so that the state is up to date";
