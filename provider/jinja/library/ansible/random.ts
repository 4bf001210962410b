import {
  type Builtin,
  contextual,
  int,
  isInt,
  iterate,
  len,
  numeric,
  Random,
  type Runtime,
  subscript,
  truthy,
  tryIterate,
  typeError,
  type Value,
  valueError,
} from "../../../python/index.js";
import { reportVaryingOutput } from "../varying.js";
import { contextualPlugin, filterError } from "./plugin.js";

/** Ansible's `random`, which takes a number too, and fails for an empty sequence. */
export const ansibleRandom: Builtin = contextualPlugin("random(end, start?, step?, seed?)", pick);

export const randomFilters: Builtin[] = [
  contextual(
    "random(seq, start?, step?, seed?)",
    (runtime: Runtime, sequence: Value, ...options: (Value | undefined)[]) => {
      // Whatever Jinja2's `random` can take, it answers as in Jinja2.
      if (isWhole(sequence) || options.some((option) => option !== undefined)) {
        return ansibleRandom.call(runtime, [sequence, ...options.map((option) => option ?? null)]);
      }
      return len(sequence) === 0
        ? runtime.undefined({ hint: "No random item, sequence was empty." })
        : pick(runtime, sequence);
    },
  ),
  contextualPlugin("shuffle(mylist, seed?)", (runtime: Runtime, value: Value, seed: Value = null) => {
    if (tryIterate(value) === undefined) return value;
    // Unlike `random`, this takes 0 and the empty text for no seed.
    if (!truthy(seed)) reportVaryingOutput(runtime, "shuffle without a seed");
    return new Random(truthy(seed) ? seed : null).shuffle([...iterate(value)]);
  }),
];

function pick(runtime: Runtime, end: Value, start: Value = null, step: Value = null, seed: Value = null): Value {
  const random = new Random(seed);
  if (seed === null) reportVaryingOutput(runtime, "random without a seed");
  if (isWhole(end)) return pickNumber(random, whole(start, 0n), whole(end, 0n), whole(step, 1n));
  if (truthy(start) || truthy(step)) throw filterError("random takes start and step only with a whole number");
  if (len(end) === 0) throw filterError("random cannot choose from an empty sequence");
  return subscript(end, Number(random.below(BigInt(len(end)))));
}

function pickNumber(random: Random, start: bigint, end: bigint, step: bigint): Value {
  const count = (end - start + step - (step > 0n ? 1n : -1n)) / step;
  if (count <= 0n) throw valueError("random cannot choose from an empty range");
  return int(start + step * random.below(count));
}

function isWhole(value: Value): boolean {
  return isInt(value) || typeof value === "boolean";
}

function whole(value: Value, fallback: bigint): bigint {
  if (!truthy(value)) return fallback;
  const size = numeric(value);
  if (size === undefined || !Number.isInteger(Number(size)))
    throw typeError("random needs whole numbers for start and step");
  return BigInt(size);
}
