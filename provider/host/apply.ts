// Sends transactions to a host, and reads how each ended.

import { streamContent } from "../plan/index.js";
import type { Content } from "../plan/types.js";
import { confirm } from "./confirm.js";
import { explainFailure, recoveryWarnings } from "./explain.js";
import {
  applying,
  call,
  commandSeconds,
  lockSeconds,
  type Remote,
  recovery,
  requireSuccess,
  runChecked,
  runShell,
  type ScriptEvent,
} from "./shell.js";
import type { Result, Transaction } from "./transaction.js";
import { confirmSeconds, healthSeconds, scriptOf } from "./transaction-script.js";

/** Runs transactions in one round trip, under one lock, and yields their results until one is not known. */
export async function* apply(remote: Remote, transactions: Transaction[]): AsyncGenerator<[Transaction, Result]> {
  // One that awaits confirmation keeps the lock, so it must be the script's last.
  const awaiting = transactions.filter((transaction) => confirmSeconds(transaction) !== undefined);
  const sent = [...transactions.filter((transaction) => !awaiting.includes(transaction)), ...awaiting.slice(0, 1)];
  const scripts = sent.map(scriptOf);
  const input = scripts.flatMap(({ input }) => input);
  const lines = scripts.flatMap(({ script, input }, at) => [
    script,
    call("transact", at, input.length > 0 ? "input" : ""),
  ]);
  const events = await runShell(remote, [...applying, "confirm"], ["lock", "recover", ...lines, "unlock"], {
    input: input.length > 0 ? concatenate(input) : undefined,
    idleTimeoutMs: 1000 * sent.reduce((sum, transaction) => sum + longestSeconds(transaction), 2 * lockSeconds),
  });

  const [opening, ...sections] = splitAtTransactions(events);
  for (const [at, section] of sections.entries()) {
    if (section.at(-1)?.kind === "fatal") break;
    const result = await resultOf(remote, sent[at], section);
    yield [sent[at], { ...result, warnings: [...recoveryWarnings(at === 0 ? opening : []), ...result.warnings] }];
  }
  requireSuccess(remote, events);
  for (const transaction of awaiting.slice(1)) yield [transaction, { status: "deferred", warnings: [] }];
}

/** Finishes or undoes an interrupted run, if there is one, and returns what the user should know of it. */
export async function recover(remote: Remote): Promise<string[]> {
  return recoveryWarnings(await runChecked(remote, recovery, ["recover_if_needed"]));
}

async function resultOf(remote: Remote, transaction: Transaction, events: ScriptEvent[]): Promise<Result> {
  const find = (kind: string): ScriptEvent | undefined => events.find((event) => event.kind === kind);
  const warnings = recoveryWarnings(events);
  if (find("applied")) return { status: "applied", warnings };
  if (find("awaiting")) return confirm(remote, transaction);
  const failed = find("failed");
  if (!failed) return { status: "deferred", warnings };
  if (failed.fields[0] === "guard") return { status: "stale", warnings };
  if (failed.fields[0] === "exposed") return { status: "exposed", warnings };
  return { status: "failed", error: explainFailure(remote.name, transaction, events), warnings };
}

function splitAtTransactions(events: ScriptEvent[]): ScriptEvent[][] {
  const sections: ScriptEvent[][] = [[]];
  for (const event of events) {
    if (event.kind === "transaction") sections.push([]);
    sections[sections.length - 1].push(event);
  }
  return sections;
}

/** The script says nothing while the user's commands run. */
function longestSeconds({ services, steps }: Transaction): number {
  const commands = 3 * services.length + steps.filter(({ validate }) => validate).length;
  return services.reduce(
    (sum, service) => sum + (service.commands.healthTimeout ?? healthSeconds),
    commands * commandSeconds,
  );
}

/** A source that has changed or gone ends the input early, or fails its digest: either fails just its transaction. */
export async function* concatenate(contents: Content[]): AsyncGenerator<Buffer> {
  for (const content of contents) {
    let left = content.size;
    try {
      for await (const chunk of streamContent(content)) {
        yield chunk.subarray(0, left);
        left -= Math.min(left, chunk.length);
      }
    } catch {
      return;
    }
    if (left > 0) return;
  }
}
