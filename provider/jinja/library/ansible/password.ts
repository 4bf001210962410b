/** `password_hash`, with the defaults and limits that it has where Ansible uses passlib. */

import type * as Bcrypt from "bcryptjs";
import {
  type Builtin,
  encode,
  len,
  memoize,
  Random,
  type Runtime,
  str,
  toIndex,
  toInt,
  toText,
  truthy,
  type Value,
} from "../../../python/index.js";
import { reportVaryingOutput } from "../varying.js";
import { CRYPT_DIGITS, md5Crypt, shaCrypt } from "./crypt.js";
import { asText, contextualPlugin, filterError } from "./plugin.js";

interface Scheme {
  saltLength: number;
  rounds?: { usual: number; fewest: number; most: number };
  hash(password: string, salt: string, rounds: number, ident: string): string;
}

const SCHEMES: Record<string, Scheme> = {
  md5_crypt: { saltLength: 8, hash: (password, salt) => `$1$${salt}$${md5Crypt(encode(password), encode(salt))}` },
  sha256_crypt: shaScheme("sha256", 5, 535_000),
  sha512_crypt: shaScheme("sha512", 6, 656_000),
  bcrypt: { saltLength: 22, rounds: { usual: 12, fewest: 4, most: 18 }, hash: bcrypt },
};

const SHORT_NAMES = new Map([
  ["md5", "md5_crypt"],
  ["sha256", "sha256_crypt"],
  ["sha512", "sha512_crypt"],
  ["blowfish", "bcrypt"],
]);
const LONGEST_PASSWORD = 4096;

export const passwordHash: Builtin = contextualPlugin(
  "password_hash(password, hashtype?, salt?, salt_size?, rounds?, ident?)",
  (
    runtime: Runtime,
    password: Value,
    type: Value = "sha512",
    salt: Value = null,
    saltSize: Value = null,
    rounds: Value = null,
    ident: Value = null,
  ) => {
    const name = SHORT_NAMES.get(str(type)) ?? str(type);
    if (!Object.hasOwn(SCHEMES, name)) throw filterError("hashtype must be md5, sha256, sha512, blowfish or bcrypt");
    const text = toText(password, "the password");
    if (text.includes("\0") || len(text) > LONGEST_PASSWORD) {
      throw filterError(`a password must have at most ${LONGEST_PASSWORD} characters, and no NUL`);
    }
    if (!truthy(salt)) reportVaryingOutput(runtime, "password_hash without a salt");
    const scheme = SCHEMES[name];
    const settings = [
      chooseSalt(scheme, salt, saltSize),
      chooseRounds(scheme, rounds),
      truthy(ident) ? str(ident) : "2b",
    ];
    return hashOnce(JSON.stringify([name, text, ...settings]));
  },
);

/** A hash is made to be slow, and every host of a fleet asks for the same one. */
const hashOnce = memoize((request): string => {
  const [name, password, salt, rounds, ident] = JSON.parse(request);
  return SCHEMES[name].hash(password, salt, rounds, ident);
});

function chooseSalt({ saltLength }: Scheme, given: Value, size: Value): string {
  const wanted = toIndex(size ?? 0) || saltLength;
  if (wanted < 0 || wanted > saltLength) throw filterError(`salt_size must be at most ${saltLength}`);
  const random = new Random(null);
  const salt = truthy(given)
    ? asText(given)
    : Array.from({ length: wanted }, () => CRYPT_DIGITS[Number(random.below(64n))]).join("");
  if (salt.length > saltLength || !/^[./\dA-Za-z]+$/.test(salt)) {
    throw filterError(`the salt must be at most ${saltLength} letters, digits, dots and slashes`);
  }
  return salt;
}

function chooseRounds({ rounds }: Scheme, given: Value): number {
  if (!truthy(given)) return rounds?.usual ?? 0;
  if (!rounds) throw filterError("md5 takes no rounds");
  const count = toIndex(typeof given === "string" ? toInt(given) : given);
  if (count < rounds.fewest || count > rounds.most)
    throw filterError(`rounds must be from ${rounds.fewest} to ${rounds.most}`);
  return count;
}

function shaScheme(algorithm: "sha256" | "sha512", id: number, usual: number): Scheme {
  return {
    saltLength: 16,
    rounds: { usual, fewest: 1000, most: 10_000_000 },
    hash: (password, salt, rounds) => {
      // A reader of the hash assumes 5000 rounds unless it is told otherwise.
      const setting = rounds === 5000 ? "" : `rounds=${rounds}$`;
      return `$${id}$${setting}${salt}$${shaCrypt(algorithm, encode(password), encode(salt), rounds)}`;
    },
  };
}

function bcrypt(password: string, salt: string, rounds: number, ident: string): string {
  const revision = /^(?:(2[aby])|\$(2[aby])\$)$/.exec(ident);
  if (!revision) throw filterError("ident must be 2a, 2b or 2y");
  if (salt.length !== 22) throw filterError("the salt for bcrypt must have 22 characters");
  const { hashSync } = require("bcryptjs") as typeof Bcrypt;
  return hashSync(password, `$${revision[1] ?? revision[2]}$${String(rounds).padStart(2, "0")}$${salt}`);
}
