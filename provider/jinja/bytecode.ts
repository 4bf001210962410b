/** Stores that keep compiled templates from one process to the next. The name is Jinja2's; the code is JavaScript. */

import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { userTemporaryFolder } from "../common/index.js";

/** A store of compiled templates. What it holds is run as code, so nobody else may be able to write to it. */
export interface BytecodeCache {
  /** Calls `bucket.bytecodeFromString` with what is stored under `bucket.key`, if anything is. */
  loadBytecode(bucket: Bucket): void;
  /** Stores `bucket.bytecodeToString()` under `bucket.key`. */
  dumpBytecode(bucket: Bucket): void;
}

/** Carries one template's compiled code to or from a `BytecodeCache`. */
export class Bucket {
  /** The code, once there is any. */
  code: string | undefined;

  constructor(
    /** Stands for the template's name. It is hexadecimal. */
    readonly key: string,
    /** Stands for the template's text, the options and the version of this package. */
    readonly checksum: string,
  ) {}

  bytecodeToString(): string {
    const code = this.code ?? "";
    return `${digest(this.checksum, code)}\n${code}`;
  }

  /** Takes stored code, unless it is damaged or out of date. */
  bytecodeFromString(stored: string): void {
    const [seal, code = ""] = String(stored).split("\n", 2);
    this.code = code !== "" && seal === digest(this.checksum, code) ? code : undefined;
  }
}

/** Keeps compiled templates in a folder. */
export class FileSystemBytecodeCache implements BytecodeCache {
  readonly directory: string;

  /** The default folder is a private one among the temporary files. In `pattern`, `%s` stands for a bucket's key. */
  constructor(
    directory?: string,
    readonly pattern = "__jinja2_%s.cache",
  ) {
    if (!pattern.includes("%s")) throw new TypeError("the pattern of a cache's file names needs a %s");
    this.directory = directory ?? privateDirectory();
  }

  loadBytecode(bucket: Bucket): void {
    try {
      bucket.bytecodeFromString(readFileSync(this.pathOf(bucket), "utf8"));
    } catch (error) {
      if (!["ENOENT", "EISDIR", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }

  dumpBytecode(bucket: Bucket): void {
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
  clear(): void {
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
