import type * as Crypto from "node:crypto";
import { typeError, unsupported } from "../errors.js";
import { textOf } from "../values/markup.js";
import { isFloat, numeric } from "../values/numbers.js";
import { typeName, type Value } from "../values/object.js";
import { Bytes, encode } from "./bytes.js";

/** Python's `random.Random(seed)`, which draws the same numbers for the same seed. With None they cannot be foreseen. */
export class Random {
  readonly #nextWord: () => number;

  constructor(seed: Value) {
    this.#nextWord = seed === null ? () => crypto().randomInt(2 ** 32) : mersenneTwister(wordsOf(seedNumber(seed)));
  }

  /** A number from zero up to, but not including, a positive limit. */
  below(limit: bigint): bigint {
    const width = limit.toString(2).length;
    for (;;) {
      let drawn = 0n;
      for (let have = 0; have < width; have += 32) {
        drawn |= BigInt(this.#nextWord() >>> Math.max(0, have + 32 - width)) << BigInt(have);
      }
      if (drawn < limit) return drawn;
    }
  }

  shuffle<Item>(items: Item[]): Item[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = Number(this.below(BigInt(last + 1)));
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }
}

function seedNumber(seed: Value): bigint {
  if (isFloat(seed)) throw unsupported("a float as a seed");
  const number = numeric(seed);
  if (number !== undefined) return BigInt(number < 0 ? -number : number);
  const text = textOf(seed);
  const data = seed instanceof Bytes ? seed.data : text === undefined ? undefined : encode(text);
  if (!data) throw typeError(`a seed must be text or an int, not '${typeName(seed)}'`);
  return BigInt(`0x${data.toString("hex")}${crypto().createHash("sha512").update(data).digest("hex")}`);
}

/** Words of 32 bits, the lowest first. */
function wordsOf(number: bigint): number[] {
  const hex = number.toString(16);
  return Array.from({ length: Math.ceil(hex.length / 8) }, (_, index) =>
    Number.parseInt(hex.substring(hex.length - 8 * index - 8, hex.length - 8 * index), 16),
  );
}

const SIZE = 624;

/** MT19937, with the constants and the seeding from an array that its authors published. */
function mersenneTwister(key: number[]): () => number {
  const state = new Uint32Array(SIZE).fill(19650218);
  const spread = (index: number, factor: number): number =>
    Math.imul(state[index - 1] ^ (state[index - 1] >>> 30), factor);
  for (let index = 1; index < SIZE; index++) state[index] = spread(index, 1812433253) + index;

  const keyed = Math.max(SIZE, key.length);
  for (let round = 0; round < keyed + SIZE - 1; round++) {
    const index = 1 + (round % (SIZE - 1));
    const place = round % key.length;
    if (round < keyed) state[index] = (state[index] ^ spread(index, 1664525)) + key[place] + place;
    else state[index] = (state[index] ^ spread(index, 1566083941)) - index;
    if (index === SIZE - 1) state[0] = state[index];
  }
  state[0] = 0x80000000;

  let at = 0;
  return () => {
    const joined = (state[at] & 0x80000000) | (state[(at + 1) % SIZE] & 0x7fffffff);
    let word = state[(at + 397) % SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    state[at] = word;
    at = (at + 1) % SIZE;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  };
}

function crypto(): typeof Crypto {
  return require("node:crypto");
}
