// Builds the lines of a transaction's script.

import { posix } from "node:path";
import { groupBy } from "../common/index.js";
import type { Step } from "../plan/index.js";
import { call, chunks } from "./shell.js";
import type { Transaction } from "./transaction.js";

/** A step of `work`. If it fails, `name` says what was being done and `subject` to what. */
export function stepLine(name: string, subject: string, command: string, ...words: (string | number)[]): string {
  return `${call(`step ${name}`, subject)} ${call(command, ...words)}`;
}

/** A step for each group of operations, or several if it is large. `words` gives the command and its arguments. */
export function sharedSteps<Item extends { change: { path: string } }>(
  name: string,
  items: Item[],
  keyOf: (item: Item) => string,
  words: (chunk: Item[], key: string) => [string, ...string[]],
): string[] {
  return [...groupBy(items, keyOf)].flatMap(([key, group]) =>
    chunks(group).map((chunk) => stepLine(name, chunk[0].change.path, ...words(chunk, key))),
  );
}

/** How a script names a step's path, from where it stands. */
export type Naming = (step: Step) => string;

/** Whether another user may steer an absolute path to this one. */
export function isExposed({ seen }: Step, { wary }: Transaction): boolean {
  return wary || seen.exposure !== undefined;
}

/** The steps that are not exposed, and the others by folder. */
export function byExposure<Item extends Step>(
  items: Item[],
  transaction: Transaction,
): { plain: Item[]; exposed: [folder: string, items: Item[]][] } {
  const exposed = items.filter((item) => isExposed(item, transaction));
  return {
    plain: items.filter((item) => !isExposed(item, transaction)),
    exposed: [...groupBy(exposed, ({ seen }) => posix.dirname(seen.location))],
  };
}

/** The lines for some steps: by absolute paths where those are safe, and else from within each folder. */
export function fromWithin<Item extends Step>(
  items: Item[],
  transaction: Transaction,
  linesOf: (some: Item[], nameOf: Naming, exposed: boolean) => string[],
): string[] {
  const { plain, exposed } = byExposure(items, transaction);
  return [
    ...linesOf(plain, ({ seen }) => seen.location, false),
    ...exposed.flatMap(([folder, some]) => [
      stepLine("guard", "", "enter", withoutRoot(folder)),
      ...linesOf(some, ({ seen }) => `./${posix.basename(seen.location)}`, true),
    ]),
  ];
}

/** The scripts write `/` as nothing, so that a name can be joined to any folder. */
export function withoutRoot(folder: string): string {
  return folder === "/" ? "" : folder;
}
