// The client's side of a service's `confirm`. sh/confirm.sh is the host's.

import { setTimeout as sleep } from "node:timers/promises";
import { ExitCode, messageOf, TmplError } from "../common/index.js";
import { showPath } from "../plan/index.js";
import { restoredPaths } from "./explain.js";
import { runFolder } from "./layout.js";
import { call, type Remote, recovery, runChecked, type ScriptEvent } from "./shell.js";
import type { Result, Transaction } from "./transaction.js";
import { confirmSeconds } from "./transaction-script.js";

/** A reload may return before the daemon has acted on it, and a login that the old one accepts proves nothing. */
const settleMs = 1000;

/** Confirms a waiting transaction through a fresh login, or waits until the host has undone it. */
export async function confirm(remote: Remote, transaction: Transaction): Promise<Result> {
  const seconds = confirmSeconds(transaction) ?? 0;
  const timer = new AbortController();
  const expired = sleep((seconds + 1) * 1000, undefined, { signal: timer.signal }).catch(() => undefined);
  let refusal = "";
  try {
    await sleep(Math.min(settleMs, (seconds * 1000) / 4));
    const login = ask(remote, [call("confirm", transaction.id)], true).catch((error: unknown) => {
      refusal = ` The login said: ${messageOf(error)}`;
      return expired;
    });
    if (has(await Promise.race([login, expired]), "confirmed")) return { status: "applied", warnings: [] };
  } finally {
    timer.abort();
  }

  // The confirmation may have arrived though its answer did not. Only the journal knows.
  const log = `${runFolder(transaction.scope, transaction.run)}/${transaction.id}.undo`;
  const lines = [call("report_verdict", transaction.id, log)];
  // What locked us out may have killed the old connection too.
  const events = await ask(remote, lines, false).catch(() => ask(remote, lines, false));
  if (has(events, "confirmed")) return { status: "applied", warnings: [] };
  const names = transaction.services.filter(({ commands }) => commands.confirm).map(({ name }) => showPath(name));
  const message = `no fresh login confirmed the change to ${names.join(" and ")} within ${seconds} s`;
  const error = new TmplError(ExitCode.service, `${remote.name}: ${message}. ${restoredPaths(transaction)}.${refusal}`);
  const warnings = events
    .filter(({ kind }) => kind === "aside")
    .map(({ fields }) => `What was edited by hand in that time is kept under ${showPath(fields[0])}.`);
  return { status: "failed", error, warnings };
}

function ask(remote: Remote, lines: string[], freshLogin: boolean): Promise<ScriptEvent[]> {
  return runChecked(remote, [...recovery, "confirm"], lines, { freshLogin });
}

function has(events: ScriptEvent[] | undefined, kind: string): boolean {
  return events?.some((event) => event.kind === kind) ?? false;
}
