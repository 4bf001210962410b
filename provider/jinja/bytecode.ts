/** Stores that keep compiled templates from one process to the next. The name is Jinja2's; the code is JavaScript. */

import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { userTemporaryFolder } from "../common/index.js";

/** A store of compiled templates. What it holds is run as code, so nobody else may be able to write to it. */
export class BytecodeCache {
  /** Calls `bucket.bytecodeFromString` with what is stored under `bucket.key`, if anything is. */
  loadBytecode(_bucket: Bucket): void {
    throw new TypeError("a BytecodeCache must override loadBytecode");
  }

  /** Stores `bucket.bytecodeToString()` under `bucket.key`. */
  dumpBytecode(_bucket: Bucket): void {
    throw new TypeError("a BytecodeCache must override dumpBytecode");
  }

  /** Empties the store, if it can. It is optional so that any object with the other two methods is a cache. */
  clear?(): void {}
}

/** Carries one template's compiled code to or from a `BytecodeCache`. */
export class Bucket<Environment = unknown> {
  /** The code, once there is any. */
  code: string | undefined;

  constructor(
    readonly environment: Environment,
    /** Stands for the template's name. It is hexadecimal. */
    readonly key: string,
    /** Stands for the template's text, the options and the version of this package. */
    readonly checksum: string,
  ) {}

  /** Forgets the code. */
  reset(): void {
    this.code = undefined;
  }

  /** As `bytecodeFromString`, from a file descriptor or anything with a `read` method. */
  loadBytecode(file: number | { read(): string | Uint8Array | null }): void {
    this.bytecodeFromString(typeof file === "number" ? readFileSync(file) : file.read());
  }

  /** As `bytecodeToString`, to a file descriptor or anything with a `write` method. */
  writeBytecode(file: number | { write(text: string): unknown }): void {
    if (this.code === undefined) throw new TypeError("an empty bucket cannot be written");
    if (typeof file === "number") writeFileSync(file, this.bytecodeToString());
    else file.write(this.bytecodeToString());
  }

  bytecodeToString(): string {
    const code = this.code ?? "";
    return `${digest(this.checksum, code)}\n${code}`;
  }

  /** Takes stored code, unless it is damaged or out of date. */
  bytecodeFromString(stored: string | Uint8Array | null | undefined): void {
    const [seal, code = ""] = String(stored instanceof Uint8Array ? Buffer.from(stored) : stored).split("\n", 2);
    this.code = code !== "" && seal === digest(this.checksum, code) ? code : undefined;
  }
}

/** Keeps compiled templates in a folder. */
export class FileSystemBytecodeCache extends BytecodeCache {
  readonly directory: string;

  /** The default folder is a private one among the temporary files. In `pattern`, `%s` stands for a bucket's key. */
  constructor(
    directory?: string,
    readonly pattern = "__jinja2_%s.cache",
  ) {
    super();
    if (!pattern.includes("%s")) throw new TypeError("the pattern of a cache's file names needs a %s");
    this.directory = directory ?? privateDirectory();
  }

  override loadBytecode(bucket: Bucket): void {
    try {
      bucket.bytecodeFromString(readFileSync(this.pathOf(bucket), "utf8"));
    } catch (error) {
      if (!["ENOENT", "EISDIR", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }

  override dumpBytecode(bucket: Bucket): void {
    const draft = `${this.pathOf(bucket)}.${randomUUID()}.tmp`;
    mkdirSync(this.directory, { recursive: true, mode: 0o700 });
    try {
      writeFileSync(draft, bucket.bytecodeToString(), { mode: 0o600 });
      renameSync(draft, this.pathOf(bucket));
    } finally {
      rmSync(draft, { force: true });
    }
  }

  /** Removes the files that this cache wrote. */
  override clear(): void {
    const [prefix] = this.pattern.split("%s");
    mkdirSync(this.directory, { recursive: true, mode: 0o700 });
    for (const name of readdirSync(this.directory)) {
      const key = name.slice(prefix.length).match(/^[\da-f]{64}/)?.[0];
      if (key && name === this.pattern.replace("%s", key)) rmSync(join(this.directory, name), { force: true });
    }
  }

  private pathOf({ key }: Bucket): string {
    return join(this.directory, this.pattern.replace("%s", key));
  }
}

/** What a `MemcachedBytecodeCache` needs of its client. Loading a template cannot wait, so `get` must not either. */
export interface MemcachedClient {
  get(key: string): string | Uint8Array | null | undefined;
  set(key: string, value: string, timeout?: number): unknown;
}

/** Keeps compiled templates in memcached, or any store with such a client. */
export class MemcachedBytecodeCache extends BytecodeCache {
  constructor(
    readonly client: MemcachedClient,
    readonly prefix = "jinja2/bytecode/",
    readonly timeout: number | null = null,
    readonly ignoreMemcacheErrors = true,
  ) {
    super();
  }

  override loadBytecode(bucket: Bucket): void {
    const stored = this.#ask(() => this.client.get(this.prefix + bucket.key));
    if (stored instanceof Promise) throw new TypeError("the client's get must return the value, not a promise of it");
    bucket.bytecodeFromString(stored);
  }

  override dumpBytecode(bucket: Bucket): void {
    const entry = [this.prefix + bucket.key, bucket.bytecodeToString()] as const;
    this.#ask(() => (this.timeout === null ? this.client.set(...entry) : this.client.set(...entry, this.timeout)));
  }

  /** Others may use the store too, so as in Jinja2 this removes nothing. */
  override clear(): void {}

  #ask<Result>(request: () => Result): Result | undefined {
    try {
      const result = request();
      if (result instanceof Promise && this.ignoreMemcacheErrors) result.catch(() => undefined);
      return result;
    } catch (error) {
      if (this.ignoreMemcacheErrors) return undefined;
      throw error;
    }
  }
}

/** Stored code calls the runtime by its inner names, so it is good for one version only. */
export function engineVersion(): string {
  return require("../../package.json").version;
}

export function digest(...parts: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex");
}

function privateDirectory(): string {
  const { path, isPrivate } = userTemporaryFolder("jinja");
  if (isPrivate) return path;
  throw new Error(`${path} is not private to this user; give FileSystemBytecodeCache a folder that is`);
}
