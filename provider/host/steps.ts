// Builds the lines of a transaction's script.

import { groupBy } from "../common/index.js";
import { call, chunks } from "./shell.js";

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
