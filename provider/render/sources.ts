import { statSync } from "node:fs";
import { ExitCode, remember, TmplError } from "../common/index.js";
import {
  describeSystemError,
  findSource,
  isVault,
  readAtMost,
  readSourceTree,
  readText,
  type TreeItem,
  VAULT_HEADER,
  Vault,
} from "../config/index.js";
import { contentFromBytes, contentFromSource } from "../plan/index.js";
import type { Content } from "../plan/types.js";

/** The files and trees on this machine that entries are made from. Each is looked at once for all hosts. */
export class Sources {
  readonly #found = new Map<string, string>();
  readonly #trees = new Map<string, TreeItem[]>();
  readonly #executable = new Map<string, boolean>();
  readonly #contents = new Map<string, Promise<Content>>();
  readonly #encrypted = new Map<string, boolean>();

  constructor(private readonly vault = new Vault()) {}

  find(name: string, kind: "file" | "folder", searchPath: string[]): string {
    return remember(this.#found, [name, kind, ...searchPath].join("\0"), () => findSource(name, kind, searchPath));
  }

  tree(folder: string): TreeItem[] {
    return remember(this.#trees, folder, () => readSourceTree(folder));
  }

  isExecutable(path: string): boolean {
    return remember(this.#executable, path, () => (statSync(path).mode & 0o100) !== 0);
  }

  /** With no password, a vault is a file like any other. */
  isDecrypted(path: string): boolean {
    return this.vault.hasPassword && this.#isEncrypted(path);
  }

  /** It is encrypted, and there is no password. */
  isLocked(path: string): boolean {
    return !this.vault.hasPassword && this.#isEncrypted(path);
  }

  copy(path: string): Promise<Content> {
    return remember(this.#contents, path, async () => {
      if (!this.isDecrypted(path)) return contentFromSource(path).catch((error) => refuse(path, error));
      return contentFromBytes(this.vault.decrypt(readText(path, ExitCode.mapping), `${path}:`, ExitCode.mapping));
    });
  }

  #isEncrypted(path: string): boolean {
    return remember(this.#encrypted, path, () => startsAsVault(path));
  }
}

function startsAsVault(path: string): boolean {
  try {
    return isVault(readAtMost(path, VAULT_HEADER.length).toString());
  } catch (error) {
    return refuse(path, error);
  }
}

function refuse(path: string, error: unknown): never {
  throw new TmplError(ExitCode.mapping, `${path}: cannot be read: ${describeSystemError(error)}`);
}
