// The files that a transaction writes in the journal: records, claims and logs.
import { posix } from "node:path";
import { groupBy, parentsOf } from "../common/index.js";
import type { PathRecord, Step, UndoItem } from "../plan/index.js";
import { holdersOf, textLimit } from "../plan/index.js";
import type { RunRecord, Scope } from "../plan/types.js";
import { claimEntry, madeMark, recordFile, runFolder } from "./layout.js";
import { removesFolder } from "./shape.js";
import { changesRecord, hasWork, lingers, type RunInfo, type Transaction } from "./transaction.js";

/** A file of the journal that a transaction writes or removes. An absent text is an absent file. */
export interface EntryChange {
  file: string;
  before?: string;
  after?: string;
}

/** What `history` needs of one transaction. Stored. */
export interface Summary {
  run: string;
  transaction: string;
  scope: Scope;
  kind: RunInfo["kind"];
  time: string;
  paths: RunRecord["paths"];
  undoes?: string[];
  /** The transaction was undone at once. */
  failed?: boolean;
}

/** What `rollback` needs of one transaction. Stored. */
export interface UndoLog {
  run: string;
  transaction: string;
  items: UndoItem[];
}

/** The records, claims and logs that a transaction changes, by absolute path. */
export function entriesOf(transaction: Transaction): EntryChange[] {
  const entries = [
    ...transaction.steps.filter(changesRecord).flatMap(recordEntries),
    ...transaction.steps.filter(hasWork).flatMap(markEntries),
    ...logEntries(transaction),
  ];
  return entries.map((entry) => ({ ...entry, file: `${transaction.journal}/${entry.file}` }));
}

/** Absent if no file changes: that is no run. A rollback always has one, to say what it has undone. */
export function summaryOf({ run, id, scope, kind, undoes, steps }: Transaction): Summary | undefined {
  const paths = steps.filter(({ target }) => target).map(({ change: { path, action } }) => ({ path, action }));
  if (paths.length === 0 && !undoes) return undefined;
  return { run, transaction: id, scope, kind, time: new Date().toISOString(), paths, undoes };
}

function recordEntries({ seen, record }: Step): EntryChange[] {
  const { location, fingerprint, formerly } = seen;
  const own = {
    file: recordFile(location),
    before: fingerprint.record,
    after: record && line({ location, ...record }),
  };
  const [before, after] = [listings(seen.record, formerly?.location ?? location), listings(record, location)];
  const claims = [...new Set([...before.keys(), ...after.keys()])]
    .map((file) => ({ file, before: before.get(file), after: after.get(file) }))
    .filter((entry) => entry.before !== entry.after);
  return [own, ...(formerly ? [{ file: recordFile(formerly.location), before: formerly.record }] : []), ...claims];
}

/** Sets or clears the mark of a folder that we remove once it is empty. One that is declared, or gone, has none. */
function markEntries(step: Step): EntryChange[] {
  const { seen, record, target } = step;
  const isHeld = record?.owner !== undefined && record.written?.kind === "folder";
  const made = step.made ?? (seen.made === true && !isHeld && !removesFolder(step));
  // A folder that was removed by hand may have left its mark.
  if (made === Boolean(seen.made) && target?.kind !== "folder") return [];
  return [{ file: madeMark(seen.location), before: seen.made ? "" : undefined, after: made ? "" : undefined }];
}

/** Each holder's entry names the original's folder, so that one round trip can show what giving the path back changes. */
function listings(record: PathRecord | undefined, location: string): Map<string, string> {
  const original = record?.original;
  const shown = original?.kind === "file" && original.size <= textLimit ? posix.dirname(original.copy ?? "") : "";
  const text = `${shown.includes("\n") ? "" : shown}\n${location}\n`;
  return new Map(holdersOf(record).map((holder) => [claimEntry(holder, holder.path, location), text]));
}

function logEntries(transaction: Transaction): EntryChange[] {
  if (transaction.noBackup) return [];
  const { run, id, scope } = transaction;
  const stem = `${runFolder(scope, run)}/${id}`;
  const summary = summaryOf(transaction);
  const log: UndoLog = { run, transaction: id, items: undoItems(transaction) };
  return [
    { file: `${stem}.undo`, after: line(log) },
    ...(summary ? [{ file: `${stem}.summary`, after: line(summary) }] : []),
  ];
}

function undoItems({ steps, services, claims, folders }: Transaction): UndoItem[] {
  const byService = groupBy(steps, ({ change }) => change.service);
  const earlier = new Map(
    services.map((service) => {
      const records = (byService.get(service.name) ?? []).map(({ seen }) => seen.record);
      const known = records.find((record) => record?.service && record.settings.service === service.name);
      // With none of its files left, as before its first deployment, a service need not be healthy.
      const commands = known?.service ?? { ...service.commands, ...(!records.some(Boolean) && { health: undefined }) };
      return [service.name, { ...service, commands }];
    }),
  );
  const noted = new Set<string>();
  const foldersAbove = ({ seen }: Step): UndoItem["above"] => {
    const parents = parentsOf(seen.location).filter((parent) => !noted.has(parent) && noted.add(parent));
    const unusual = parents.map((parent) => [parent, folders.unusualAt(parent)]).filter(([, folder]) => folder);
    return unusual.length === 0 ? undefined : Object.fromEntries(unusual);
  };
  return steps.filter(hasWork).map((step) => {
    const { seen, change, target, backup, inPlace } = step;
    return {
      path: change.path,
      location: seen.location,
      record: seen.record,
      claimed: claims,
      ...(seen.made && { made: true }),
      ...((target?.kind === "absent" || lingers(step)) && { above: foldersAbove(step) }),
      ...(lingers(step) && { before: seen.actual, after: change.action === "none" ? seen.actual : { kind: "absent" } }),
      ...(target && { before: backup, after: target, inPlace }),
      ...(target && change.service !== undefined && { service: earlier.get(change.service) }),
    };
  });
}

function line(value: unknown): string {
  return `${JSON.stringify(value)}\n`;
}
