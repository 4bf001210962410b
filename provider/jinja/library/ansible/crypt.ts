/**
 * The digests of the C library's `crypt` for `$1$`, `$5$` and `$6$`, on Node's own hashes. The package unixcrypt
 * cannot stand in: it gives a wrong digest for a password of 32 or 64 bytes.
 */

import type * as Crypto from "node:crypto";

export const CRYPT_DIGITS = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

type Hash = (...parts: Buffer[]) => Buffer;

export function md5Crypt(password: Buffer, salt: Buffer): string {
  const hash = hasher("md5");
  const filler = Buffer.alloc(password.length, hash(password, salt, password));
  const marks = bitsOf(password.length).map((isSet) => (isSet ? Buffer.alloc(1) : password.subarray(0, 1)));
  const digest = stretch(hash, hash(password, Buffer.from("$1$"), salt, filler, ...marks), password, salt, 1000);
  return spell(digest, [...[0, 1, 2, 3].map((at) => [at, at + 6, at + 12]), [4, 10, 5], [11]]);
}

/** As Ulrich Drepper's "Unix crypt using SHA-256 and SHA-512" specifies. */
export function shaCrypt(algorithm: "sha256" | "sha512", password: Buffer, salt: Buffer, rounds: number): string {
  const hash = hasher(algorithm);
  const alternate = hash(password, salt, password);
  const marks = bitsOf(password.length).map((isSet) => (isSet ? alternate : password));
  const start = hash(password, salt, Buffer.alloc(password.length, alternate), ...marks);
  const disguise = (data: Buffer, times: number): Buffer =>
    Buffer.alloc(data.length, hash(Buffer.alloc(data.length * times, data)));
  const digest = stretch(hash, start, disguise(password, password.length), disguise(salt, 16 + start[0]), rounds);

  // Each group has a byte from each third of the digest, and starts at another third than the group before.
  const [third, turn, rest] = algorithm === "sha256" ? [10, 2, [31, 30]] : [21, 1, [63]];
  const group = (at: number): number[] => [0, 1, 2].map((place) => at + third * ((place + at * turn) % 3));
  return spell(digest, [...Array.from({ length: third }, (_, at) => group(at)), rest]);
}

function stretch(hash: Hash, start: Buffer, password: Buffer, salt: Buffer, rounds: number): Buffer {
  const none = Buffer.alloc(0);
  let digest = start;
  for (let round = 0; round < rounds; round++) {
    const [first, last] = round % 2 ? [password, digest] : [digest, password];
    digest = hash(first, round % 3 ? salt : none, round % 7 ? password : none, last);
  }
  return digest;
}

function hasher(algorithm: string): Hash {
  const { hash } = require("node:crypto") as typeof Crypto;
  // Node makes text in half the time that it takes to make a buffer.
  return (...parts) => Buffer.from(hash(algorithm, Buffer.concat(parts), "binary"), "binary");
}

/** The lowest first. */
function bitsOf(number: number): boolean[] {
  return number === 0 ? [] : [number % 2 === 1, ...bitsOf(number >> 1)];
}

/** Each group of bytes is one number, written with its lowest six bits first. */
function spell(digest: Buffer, groups: number[][]): string {
  return groups
    .flatMap((group) => {
      const number = group.reduce((total, at) => total * 256 + digest[at], 0);
      return Array.from({ length: group.length + 1 }, (_, place) => CRYPT_DIGITS[(number >> (6 * place)) & 63]);
    })
    .join("");
}
