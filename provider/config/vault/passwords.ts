import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { parse } from "node:path";
import { ExitCode, TmplError } from "../../common/index.js";
import { describeSystemError, readAtMost } from "../text.js";
import { decrypt, type Envelope } from "./cipher.js";

const MOST_BYTES = 1024 * 1024;

/** One password. It is fetched when it is first needed, and tried once on each encrypted text. */
export class Password {
  #fetched: Buffer | TmplError | undefined;
  readonly #opened = new Map<string, Buffer | undefined>();

  /** `source` names it in messages. */
  private constructor(
    readonly source: string,
    private readonly fetch: () => Buffer,
  ) {}

  /** The path is absolute. */
  static inFile(path: string): Password {
    return new Password(path, () => fetchFrom(path));
  }

  static given(text: string): Password {
    return new Password("vaultPassword", () => withoutBlanks(Buffer.from(text)));
  }

  /** Nothing, if it is the wrong one. Throws a `TmplError` if it cannot be had. */
  open(envelope: Envelope): Buffer | undefined {
    const key = envelope.signature.toString("hex");
    if (!this.#opened.has(key)) this.#opened.set(key, decrypt(envelope, this.#bytes()));
    return this.#opened.get(key);
  }

  /** A program that has failed may have asked a question, so it is not run again. */
  #bytes(): Buffer {
    try {
      this.#fetched ??= this.fetch();
    } catch (error) {
      if (!(error instanceof TmplError)) throw error;
      this.#fetched = error;
    }
    if (this.#fetched instanceof TmplError) throw this.#fetched;
    return this.#fetched;
  }
}

function fetchFrom(path: string): Buffer {
  const { bytes, isExecutable } = look(path);
  const password = isExecutable ? run(path, bytes) : withoutBlanks(bytes);
  return password.length > 0 ? password : fail(path, isExecutable ? "printed nothing" : "is empty");
}

function look(path: string): { bytes: Buffer; isExecutable: boolean } {
  try {
    return { bytes: readAtMost(path, MOST_BYTES), isExecutable: (statSync(path).mode & 0o111) !== 0 };
  } catch (error) {
    return fail(path, `cannot be read: ${describeSystemError(error)}`);
  }
}

function run(path: string, start: Buffer): Buffer {
  // The system would hand any other file to sh, which would run the password as a command and print it.
  if (start.toString("latin1", 0, 2) !== "#!" && !start.includes(0)) {
    fail(path, "is executable, but is no program. If it holds the password itself, use chmod -x on it");
  }
  // By Ansible's convention, a program with such a name serves several vault ids.
  const args = parse(path).name.endsWith("-client") ? ["--vault-id", "default"] : [];
  const { stdout, status, signal, error } = spawnSync(path, args, { stdio: ["inherit", "pipe", "inherit"] });
  if (error) fail(path, `cannot be run: ${describeSystemError(error)}`);
  if (status !== 0) fail(path, signal ? `was ended by ${signal}` : `exited with ${status}`);
  return without(/^[\r\n]+|[\r\n]+$/g, stdout);
}

function withoutBlanks(bytes: Buffer): Buffer {
  return without(/^[\t-\r ]+|[\t-\r ]+$/g, bytes);
}

/** A password need not be UTF-8. */
function without(pattern: RegExp, bytes: Buffer): Buffer {
  return Buffer.from(bytes.toString("latin1").replace(pattern, ""), "latin1");
}

function fail(path: string, reason: string): never {
  throw new TmplError(ExitCode.yaml, `The password file ${path} ${reason}.`);
}
