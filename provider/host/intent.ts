// Writes the intent: the list of all that a transaction may change, which is stored before it changes anything.

import { posix } from "node:path";
import type { Entry } from "../plan/index.js";
import { attributesOf, formatMode, holdersOf, isAmong, isFolderAlone } from "../plan/index.js";
import { type EntryChange, summaryOf } from "./entries.js";
import { runFolder, scopeId } from "./layout.js";
import { blockersAmong, makesFolder } from "./shape.js";
import { call, callsOf } from "./shell.js";
import { copyOf, lingers, type Operation, stageIn, type Transaction } from "./transaction.js";

/** What recover.sh needs to undo a transaction, or to tidy up after it, with no help from us. */
export function intentOf(transaction: Transaction, operations: Operation[], entries: EntryChange[]): string {
  const { id, run, scope, kind, journal, services, noBackup, merged } = transaction;
  const summary = merged ? undefined : summaryOf(transaction);
  // Undoing stages too, even where the transaction does not.
  const stages = operations.map(({ folder }) => stageIn(folder, transaction));
  const siblings = operations.flatMap(({ validate, sibling }) => (validate ? sibling : []));
  // A path that is given up may have been deleted by hand, and its folder be empty all the same.
  const vacated = transaction.steps.filter(
    ({ seen, target }) => !seen.displaced && (target ?? seen.actual).kind === "absent",
  );
  const removedEntries = entries.filter(({ after }) => after === undefined);

  return `${[
    call(
      "intent_transaction",
      id,
      scopeId(scope),
      run,
      kind,
      summary ? JSON.stringify({ ...summary, failed: true }) : "",
    ),
    ...formerScopes(transaction).map((former) => call("intent_succeeds", former)),
    ...callsOf("intent_temporary", [...stages, ...siblings]),
    ...pathLines(operations, transaction),
    ...callsOf(
      "intent_new_entries",
      entries.filter(({ before }) => before === undefined).map(({ file }) => file),
    ),
    ...entries.flatMap(({ file, before }) => (before === undefined ? [] : call("intent_old_entry", file, before))),
    ...callsOf(
      "intent_folders",
      operations.map(({ folder }) => folder),
    ),
    ...services.flatMap(({ name, commands }) => (commands.reload ? call("intent_service", name, commands.reload) : [])),
    ...callsOf("intent_vacated", [
      ...vacated.map(({ seen }) => posix.dirname(seen.location)),
      ...transaction.steps.filter(lingers).map(({ seen }) => seen.location),
    ]),
    ...(noBackup ? [call("intent_disposable", `${journal}/kept/${id}`)] : []),
    ...callsOf(
      "intent_emptied",
      removedEntries.map(({ file }) => posix.dirname(file)),
    ),
    ...(removedEntries.length > 0 && transaction.claims ? [call("intent_releases", run)] : []),
  ].join("\n")}\n`;
}

/** Where a transaction keeps what it displaces. The folders of a run go when the run is forgotten. */
export function shelfOf(
  { id, scope, run, noBackup }: Pick<Transaction, "id" | "scope" | "run" | "noBackup">,
  forever: boolean,
): string {
  return forever || noBackup ? `kept/${id}` : `${runFolder(scope, run)}/${id}`;
}

function formerScopes({ steps, formerStacks = [] }: Transaction): string[] {
  const holders = steps.flatMap(({ seen, record }) => {
    const staying = holdersOf(record);
    return holdersOf(seen.record).filter((holder) => formerStacks.includes(holder.stack) && !isAmong(holder, staying));
  });
  return [...new Set(holders.map(scopeId))];
}

/**
 * The paths in the order of undoing. The folders that we made for paths are removed on the way, so that a new folder
 * above them can go too, and a file that one of them replaced can come back.
 */
function pathLines(operations: Operation[], transaction: Transaction): string[] {
  const blockers = blockersAmong(operations);
  const isLate = (operation: Operation): boolean => makesFolder(operation) || blockers.has(operation);
  const [early, late] = [operations.filter((each) => !isLate(each)), operations.filter(isLate)];
  const unmade = (some: Operation[]): string[] =>
    late.length === 0
      ? []
      : callsOf(
          "intent_unmade",
          some.map(({ folder }) => folder),
        );
  return [
    ...early.map((operation) => pathLine(operation, transaction)),
    ...unmade(early),
    ...late.flatMap((operation) => [pathLine(operation, transaction), ...unmade([operation])]),
  ];
}

function pathLine(operation: Operation, transaction: Transaction): string {
  const { how, location, target } = operation;
  const { actual } = operation.seen;
  const copy = copyOf(operation, transaction) ?? "";
  const { uid, gid, mode } = attributesOf(actual);
  const isKept = how === "overwrite" || how === "adjust" || actual.kind === "folder";
  const attributes = isKept && mode !== undefined ? [`${uid}:${gid}`, formatMode(mode)] : [];
  return call(
    "intent_path",
    location,
    operation.seen.isBehind ? "nothing" : stateOf(actual),
    stateOf(target),
    copy,
    ...attributes,
  );
}

/** As `read_state` gives it. But `folder` means one with all that it holds, so a folder alone is `empty`. */
function stateOf(entry: Entry): string {
  if (entry.kind === "file") return entry.sha256;
  if (isFolderAlone(entry)) return "empty";
  return entry.kind === "link" ? `link ${entry.target}` : entry.kind;
}
