import { statSync } from "node:fs";
import { join } from "node:path";
import { findCacheFolder } from "../common/index.js";
import { type BytecodeCache, FileSystemBytecodeCache } from "../jinja/index.js";

/** Keeps compiled templates between runs. One is used only for the same text and options, and this very build. */
export function templateCache(): BytecodeCache | undefined {
  const folder = findCacheFolder();
  if (folder === undefined) return undefined;
  const cache = new FileSystemBytecodeCache(join(folder, `templates-${statSync(__filename).ctimeMs}`));
  return {
    loadBytecode: (bucket) => cache.loadBytecode(bucket),
    dumpBytecode: (bucket) => {
      try {
        cache.dumpBytecode(bucket);
      } catch {
        // A cache that cannot be written costs only time.
      }
    },
  };
}
