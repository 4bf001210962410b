// Leaves to the engine a change that it cannot miss. It then prints what differs, and not every input beside it.

import { isDeepStrictEqual } from "node:util";
import { isPlainObject } from "../common/index.js";
import type { Inputs, Outputs } from "./state.js";
import { outputsOf } from "./state.js";

/** The engine cannot find its way back to a property whose name has one of these. */
const UNSPELLABLE = /["\\\p{C}]/u;

/** The resources whose files differ from their last inputs, between their `check` and their `diff`. */
const evident = new Map<string, Outputs>();

export function noteEvidence(previous: Partial<Inputs>, inputs: Inputs): void {
  if (!isPlainObject(inputs.files)) return;
  evident.delete(keyOf(inputs));
  if (!isPlainObject(previous.files)) return;
  const [before, after] = [outputsOf(previous as Inputs), outputsOf(inputs)];
  const names = [before, after].flatMap(({ files, services }) => Object.keys({ ...files, ...services }));
  if (!isDeepStrictEqual(before.files, after.files) && !names.some((name) => UNSPELLABLE.test(name)))
    evident.set(keyOf(inputs), after);
}

/** Whether the engine's own comparison of old and new inputs is sure to find a change. */
export function isEvident(inputs: Inputs): boolean {
  const noted = evident.get(keyOf(inputs));
  evident.delete(keyOf(inputs));
  return noted !== undefined && isDeepStrictEqual(noted, outputsOf(inputs));
}

function keyOf({ stack, host, files }: Inputs): string {
  return JSON.stringify([stack, host, Object.keys(files).sort()]);
}
