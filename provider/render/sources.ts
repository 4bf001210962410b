import { statSync } from "node:fs";
import { ExitCode, remember, TmplError } from "../common/index.js";
import { describeSystemError, findSource, readSourceTree, type TreeItem } from "../config/index.js";
import { contentFromSource } from "../plan/index.js";
import type { Content } from "../plan/types.js";

/** The files and trees on this machine that entries are made from. Each is looked at once for all hosts. */
export class Sources {
  readonly #found = new Map<string, string>();
  readonly #trees = new Map<string, TreeItem[]>();
  readonly #executable = new Map<string, boolean>();
  readonly #contents = new Map<string, Promise<Content>>();

  find(name: string, kind: "file" | "folder", searchPath: string[]): string {
    return remember(this.#found, [name, kind, ...searchPath].join("\0"), () => findSource(name, kind, searchPath));
  }

  tree(folder: string): TreeItem[] {
    return remember(this.#trees, folder, () => readSourceTree(folder));
  }

  isExecutable(path: string): boolean {
    return remember(this.#executable, path, () => (statSync(path).mode & 0o100) !== 0);
  }

  copy(path: string): Promise<Content> {
    return remember(this.#contents, path, () =>
      contentFromSource(path).catch((error) => {
        throw new TmplError(ExitCode.mapping, `${path}: cannot be read: ${describeSystemError(error)}`);
      }),
    );
  }
}
