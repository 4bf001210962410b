// Reads the intent of a transaction that has not ended, so that a survey can show what will hold once it is undone.

import { groupBy } from "../common/index.js";
import type { Entry, Observation } from "../plan/index.js";
import { sameEntry } from "../plan/index.js";
import type { RunRecord } from "../plan/types.js";
import type { Summary } from "./entries.js";
import type { ScriptEvent } from "./shell.js";
import { parseRecords } from "./tool-output.js";

/** A transaction that has begun and not ended. */
export interface OpenTransaction {
  /** Its script is still at work, or waits for a confirmation. */
  running: boolean;
  scopeId: string;
  /** It has succeeded, and only the tidying up is left. */
  committed: boolean;
  id: string;
  run: string;
  kind: RunRecord["kind"];
  /** What it does, if it was to be logged. */
  summary?: Summary;
  /** The paths that it may have changed, each with the copy of what was there. */
  paths: OpenPath[];
  /** The text that each record which it may have changed had before, by location. */
  records: Map<string, string | undefined>;
}

interface OpenPath {
  location: string;
  copy?: string;
  /** What was there, if it was a folder. Its owner and group are known only by their ids. */
  folder?: Entry;
  makesFolder: boolean;
}

export function readOpenTransaction(
  { fields: [running, scopeId, progress], text }: ScriptEvent,
  journal: string,
): OpenTransaction {
  const calls = groupBy(parseCalls(text.toString()), ([name]) => name);
  const argumentsOf = (name: string): string[][] => (calls.get(`intent_${name}`) ?? []).map((call) => call.slice(1));
  const [id = "", , run = "", kind, failure] = argumentsOf("transaction")[0] ?? [];
  const undone = (name: string): string[][] => (progress === "installing" ? argumentsOf(name) : []);
  const entries = [
    ...undone("new_entries")
      .flat()
      .map((file) => [file]),
    ...undone("old_entry"),
  ];
  return {
    running: running !== "",
    scopeId,
    committed: progress === "committed",
    id,
    run,
    kind: kind as RunRecord["kind"],
    summary: failure ? JSON.parse(failure) : undefined,
    paths: undone("path").map(openPathOf),
    records: new Map(
      entries.flatMap(([file, before]): [string, string | undefined][] => {
        const [, folder, name] = /^\/paths(.*)\/%records(\/[^/]+)$/s.exec(file.slice(journal.length)) ?? [];
        return name === undefined ? [] : [[folder + name, before]];
      }),
    ),
  };
}

function openPathOf([location, before, after, copy, ownership = "", mode]: string[]): OpenPath {
  const [owner, group] = ownership.split(":");
  const attributes = { uid: Number(owner), gid: Number(group), owner, group, mode: Number.parseInt(mode, 8) };
  const found =
    before === "empty" ? { folder: { kind: "folder", ...attributes } as const } : { copy: copy || undefined };
  return { location, ...found, makesFolder: after === "empty" };
}

/** What an inspection must look at in order to see past the transaction. */
export function pathsBehind({ paths, records }: OpenTransaction): string[] {
  return [...paths.flatMap(({ location, copy }) => [location, copy ?? []].flat()), ...records.keys()];
}

/** Makes the observations that `find` gives what they will be once it is undone. Returns those whose paths then change. */
export function seePast(
  { paths, records }: OpenTransaction,
  find: (path: string) => Observation | undefined,
): Observation[] {
  const changed: Observation[] = [];
  for (const { location, copy, folder, makesFolder } of paths) {
    const seen = find(location);
    const before = folder ?? (copy === undefined ? { kind: "absent" as const } : find(copy)?.actual);
    if (!seen || !before || sameEntry(seen.actual, before)) continue;
    // Recovery leaves alone what somebody else has put there that is neither a file nor a link.
    const isObstructed =
      seen.actual.kind === "special" || (seen.actual.kind === "folder" && !folder && !makesFolder && !seen.made);
    if (seen.location !== location || isObstructed) continue;
    changed.push(
      Object.assign(seen, { actual: before, hardLinks: 1, made: false, obstacle: undefined, displaced: false }),
    );
  }
  for (const [location, text] of records) {
    const seen = find(location);
    if (seen?.location === location) seen.record = parseRecords(text ?? "").get(location)?.record;
  }
  return changed;
}

/** The reverse of `call`, for whole lines: a running script may be writing the next intent. */
function parseCalls(text: string): string[][] {
  const word = /(?:'[^']*'|\\')+/g;
  return [...text.matchAll(/(\w+)((?: (?:'[^']*'|\\')+)*)\n/gy)].map(([, name, rest]) => [
    name,
    ...(rest.match(word) ?? []).map((quoted) => quoted.slice(1, -1).replaceAll("'\\''", "'")),
  ]);
}
