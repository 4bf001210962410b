// Writes a transaction as a shell function, whose steps are those of sh/apply.sh.
import { posix } from "node:path";
import { parentsOf } from "../common/index.js";
import type { Step } from "../plan/index.js";
import { sha256Of } from "../plan/index.js";
import type { Content } from "../plan/types.js";
import { type EntryChange, entriesOf } from "./entries.js";
import { flushable, flushLines } from "./flush.js";
import { installLines } from "./install.js";
import { intentOf } from "./intent.js";
import { keepLines } from "./keep.js";
import { recordFile, scopeId } from "./layout.js";
import { chunks } from "./shell.js";
import { stageLines } from "./stage.js";
import { isExposed, stepLine } from "./steps.js";
import { copyOf, hasWork, isStaged, type Operation, operationsOf, type Transaction } from "./transaction.js";

/** How long `health` is retried unless the service says. */
export const healthSeconds = 30;
/** From this size, a faster hash is worth its start. */
const largeFile = 10_000_000;

/** The function `work` of a transaction, and the content that it reads from the script's input. */
export function scriptOf(transaction: Transaction): { script: string; input: Content[] } {
  const operations = operationsOf(transaction);
  const entries = entriesOf(transaction);
  const { lines: staging, input } = stageLines(transaction, operations);
  const guard = guardLines(transaction);
  const isSlow = input.length > 0 || operations.some(({ validate }) => validate);
  const confirm = confirmSeconds(transaction);
  const pending = `${transaction.journal}/pending`;

  const lines = [
    `has_large_file=${transaction.steps.some(isLarge) ? "yes" : ""}`,
    ...closedLines(transaction),
    ...guard,
    stepLine("journal", "", "begin", scopeId(transaction.scope), intentOf(transaction, operations, entries)),
    ...journalFolderLines(transaction, operations, entries),
    ...staging,
    ...(isSlow ? guard : []),
    ...keepLines(transaction),
    stepLine("journal", "", "put", `${pending}/installing`),
    ...flushLines([
      ...operations.filter(isStaged).flatMap(({ staged, target }) => flushable(staged, target.kind)),
      ...transaction.steps.flatMap((step) =>
        keptCopies(step, transaction).flatMap((copy) => flushable(copy, step.backup?.kind)),
      ),
      { path: pending },
    ]),
    ...installLines(transaction, operations),
    // A service that reads whole folders must not find ours.
    operations.some(({ seen }) => seen.actual.kind === "folder") ? "unstage || true" : "replay unstage || true",
    ...serviceLines(transaction),
    "recording=yes",
    ...entryLines(entries),
    ...flushLines([
      ...operations.map(({ how, location, folder }) => ({
        path: how === "rename" || how === "remove" ? folder : location,
      })),
      ...entries.flatMap(({ file, after }) => flushable(file, after === undefined ? "absent" : "file")),
    ]),
    ...(confirm === undefined
      ? [stepLine("journal", "", "commit"), "conclude"]
      : [stepLine("journal", "", "await_confirmation", transaction.id, confirm)]),
  ];
  return { script: `work() {\n${lines.map((line) => `${line} || return\n`).join("")}}`, input };
}

/** The shortest time that any of the transaction's services allows for a confirmation. */
export function confirmSeconds({ services }: Transaction): number | undefined {
  const times = services.flatMap(({ commands }) => commands.confirm || []);
  return times.length > 0 ? Math.ceil(Math.min(...times)) : undefined;
}

/** Absolute paths are safe only as long as the folders on the way stay closed to other users. */
function closedLines(transaction: Transaction): string[] {
  const touched = transaction.steps.filter((step) => step.backup && !isExposed(step, transaction));
  return chunks(new Set(touched.map(({ seen }) => posix.dirname(seen.location)))).map((folders) => {
    const above = new Set([...folders.flatMap(parentsOf), "/"]);
    return stepLine("guard", "", "stay_closed", folders.length, ...folders, ...above);
  });
}

function isLarge({ seen, target }: Step): boolean {
  return target !== undefined && [seen.actual, target].some((each) => each.kind === "file" && each.size >= largeFile);
}

function keptCopies(step: Step, transaction: Transaction): string[] {
  const copy = copyOf(step, transaction);
  return copy === undefined ? [] : [copy, `${transaction.journal}/${step.backup?.copy}`];
}

function guardLines({ steps, journal }: Transaction): string[] {
  const absent: string[] = [];
  const stats: [string, string][] = [];
  const digests: [string, string][] = [];
  for (const { seen, backup } of steps.filter(hasWork)) {
    const { location, fingerprint, formerly } = seen;
    const record = `${journal}/${recordFile(location)}`;
    if (fingerprint.record === undefined) absent.push(record);
    else digests.push([record, sha256Of(fingerprint.record)]);
    if (formerly?.record) digests.push([`${journal}/${recordFile(formerly.location)}`, sha256Of(formerly.record)]);
    if (!backup) continue;
    if (fingerprint.stat === undefined) absent.push(location);
    else stats.push([location, fingerprint.stat]);
  }
  const compare = (command: string, chunk: [string, string][], expected: string): string =>
    stepLine("guard", "", command, expected, ...chunk.map(([path]) => path));
  return [
    ...chunks(absent).map((chunk) => stepLine("guard", "", "are_absent", ...chunk)),
    ...chunks(stats).map((chunk) => compare("have_stats", chunk, chunk.map(([, stat]) => stat).join("\n"))),
    ...chunks(digests).map((chunk) => compare("have_digests", chunk, chunk.map(([, digest]) => `${digest} `).join(""))),
  ];
}

function journalFolderLines(transaction: Transaction, operations: Operation[], entries: EntryChange[]): string[] {
  const inFolder = (path: string): string => posix.dirname(path);
  const renamed = operations.filter(({ how }) => how === "rename");
  const inJournal = [
    ...entries.filter(({ after }) => after !== undefined).map(({ file }) => file),
    ...renamed.map(({ location }) => `${transaction.journal}/${recordFile(location)}`),
    ...transaction.steps.flatMap((step) => copyOf(step, transaction) ?? []),
    ...operations.filter(({ how }) => how === "overwrite").map(({ staged }) => staged),
  ];
  const moves = transaction.steps.flatMap(({ seen: { formerly, location } }) =>
    formerly ? stepLine("journal", "", "carry_marks", inFolder(formerly.location), inFolder(location)) : [],
  );
  return [
    ...new Set(moves),
    ...chunks(new Set(inJournal.map(inFolder))).map((chunk) => stepLine("journal", "", "mkdir -p", ...chunk)),
  ];
}

/** Every service is checked before any is reloaded. */
function serviceLines({ services }: Transaction): string[] {
  return (["check", "reload", "health"] as const).flatMap((phase) =>
    services.flatMap(({ name, commands }) => {
      const command = commands[phase];
      const seconds = phase === "health" ? [Math.ceil(commands.healthTimeout ?? healthSeconds)] : [];
      return command ? `command_${stepLine(phase, name, phase, ...seconds, command)}` : [];
    }),
  );
}

function entryLines(entries: EntryChange[]): string[] {
  const removed = entries.filter(({ after }) => after === undefined).map(({ file }) => file);
  return [
    ...entries.flatMap(({ file, after }) => (after === undefined ? [] : stepLine("journal", "", "put", file, after))),
    ...chunks(removed).map((chunk) => stepLine("journal", "", "rm -f", ...chunk)),
  ];
}
