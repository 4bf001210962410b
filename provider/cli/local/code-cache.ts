import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin, Module } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { Script } from "node:vm";

/** By file name. V8 checks only a source's length, so the text is kept to compare. */
type Cache = Map<string, { source: string; code: Buffer }>;

/** The dependencies that a render loads, all of them plain CommonJS. */
const cachedPackages = /^(?:yaml|nunjucks|zod|tinyglobby|fdir|picomatch|diff)(?:\/|$)/;

/**
 * `require` for one of our own modules, with V8's code for it and its imports kept from the last run. A render is so
 * short that finding and compiling some 250 files would be most of it, and Node 20 has no such cache of its own.
 */
export function requireCached<Exports>(path: string): Exports {
  const file = process.env.NODE_DISABLE_COMPILE_CACHE ? undefined : findCacheFile();
  if (file === undefined) return require(path);
  const cache = readCache(file);
  const scripts = new Map<string, { source: string; script: Script }>();
  let isStale = false;

  const load = (filename: string): unknown => {
    const known = require.cache[filename];
    if (known) return known.exports;
    const source = readFileSync(filename, "utf8");
    // Cached code cannot use import().
    if (/\bimport\(["'`]/.test(source.replace(/\/\*\*.*?\*\//gs, ""))) return require(filename);
    const stored = cache.get(filename);
    const cachedData = stored?.source === source ? stored.code : undefined;
    const script = new Script(`(function (exports, require, module, __filename, __dirname) {${source}\n})`, {
      filename,
      cachedData,
    });
    isStale ||= !cachedData || script.cachedDataRejected === true;
    scripts.set(filename, { source, script });
    return run(script, filename, load);
  };
  // At the end, the code includes the functions that were compiled only when they were first called.
  process.once("exit", () => {
    if (!isStale) return;
    // Another installation's entries go, so that the file does not grow with each upgrade.
    if (!cache.has(path)) cache.clear();
    for (const [name, { source, script }] of scripts) cache.set(name, { source, code: script.createCachedData() });
    writeCache(file, cache);
  });
  return load(path) as Exports;
}

function run(script: Script, filename: string, load: (filename: string) => unknown): unknown {
  const folder = dirname(filename);
  const requireHere = (id: string): unknown => {
    if (isBuiltin(id)) return require(id);
    if (/^\..*\.c?js$/.test(id)) return load(join(folder, id));
    const native = createRequire(filename);
    const resolved = id.startsWith(".") || cachedPackages.test(id) ? native.resolve(id) : "";
    return /\.c?js$/.test(resolved) ? load(resolved) : native(id);
  };
  // Node's own table, so that a module is the same one whichever loader is asked for it.
  const module = Object.assign(new Module(filename), { filename });
  require.cache[filename] = module;
  script.runInThisContext().call(module.exports, module.exports, requireHere, module, filename, folder);
  module.loaded = true;
  return module.exports;
}

/** Whoever can write the cache can run code as us, so its folder must be ours alone. */
function findCacheFile(): string | undefined {
  const user = process.geteuid?.();
  const folder = join(tmpdir(), `pulumi-tmpl-code-${user}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const status = lstatSync(folder);
    const isPrivate = status.isDirectory() && status.uid === user && (status.mode & 0o077) === 0;
    return isPrivate ? join(folder, `${process.version}-${process.arch}`) : undefined;
  } catch {
    return undefined;
  }
}

function readCache(file: string): Cache {
  try {
    return new Map(deserialize(readFileSync(file)));
  } catch {
    return new Map();
  }
}

/** A cache that cannot be written costs only time. */
function writeCache(file: string, cache: Cache): void {
  const draft = `${file}.${process.pid}`;
  try {
    writeFileSync(draft, serialize(cache), { mode: 0o600, flush: true });
    renameSync(draft, file);
  } catch {
    rmSync(draft, { force: true });
  }
}
