// Writes a transaction as a shell function, whose steps are those of sh/apply.sh.
import { posix } from "node:path";
import { isFolderAlone, type Step } from "../plan/index.js";
import type { Content } from "../plan/types.js";
import { changeLines } from "./change-lines.js";
import { type EntryChange, entriesOf } from "./entries.js";
import { flushable, flushLines } from "./flush.js";
import { closedLines, pathGuards, recordGuards } from "./guards.js";
import { intentOf } from "./intent.js";
import { recordFile, scopeId } from "./layout.js";
import { removesFolder } from "./shape.js";
import { chunks } from "./shell.js";
import { stepLine } from "./steps.js";
import { copyOf, type Operation, operationsOf, type Transaction } from "./transaction.js";

/** How long `health` is retried unless the service says. */
export const healthSeconds = 30;
/** From this size, a faster hash is worth its start. */
const largeFile = 10_000_000;

/** The function `work` of a transaction, and the content that it reads from the script's input. */
export function scriptOf(transaction: Transaction): { script: string; input: Content[] } {
  const operations = operationsOf(transaction);
  const entries = entriesOf(transaction);
  const { lines: changing, input } = changeLines(transaction, operations);
  const confirm = confirmSeconds(transaction);
  const removed = new Set(operations.filter(removesFolder).map(({ location }) => location));

  const lines = [
    `has_large_file=${transaction.steps.some(isLarge) ? "yes" : ""}`,
    ...closedLines(transaction),
    ...recordGuards(transaction),
    ...pathGuards(transaction.steps),
    ...(transaction.steps.some(needsFormat2) ? [stepLine("journal", "", "raise_format")] : []),
    stepLine("journal", "", "begin", scopeId(transaction.scope), intentOf(transaction, operations, entries)),
    ...journalFolderLines(transaction, operations, entries),
    ...changing,
    ...serviceLines(transaction),
    "recording=yes",
    ...entryLines(entries),
    ...flushLines([
      ...operations
        .filter(({ folder }) => !removed.has(folder))
        .map(({ how, location, folder }) => ({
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

function needsFormat2({ record, seen, target, backup }: Step): boolean {
  const isNewRecord = [record, seen.record].some((each) => each?.settings.kind || each?.remnant);
  return isNewRecord || [target, backup].some(isFolderAlone);
}

function isLarge({ seen, target }: Step): boolean {
  return target !== undefined && [seen.actual, target].some((each) => each.kind === "file" && each.size >= largeFile);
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
