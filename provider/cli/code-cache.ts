import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin, Module } from "node:module";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { Script } from "node:vm";
import { findCacheFolder } from "../common/index.js";

/** By file name. V8 checks only a source's length, so the text is kept to compare. */
type Cache = Map<string, { source: string; code: Buffer }>;

/** The dependencies that every command loads, all of them plain CommonJS. */
const cachedPackages = /^(?:commander|ssh2|yaml|nunjucks|zod|picomatch|diff)(?:\/|$)/;

/**
 * `require` for one of our own modules, with V8's code for it and its imports kept from the last run. A command is so
 * short that finding and compiling some 250 files would be most of it, and Node 20 has no such cache of its own.
 */
export function requireCached<Exports>(path: string): Exports {
  const folder = findCacheFolder();
  if (folder === undefined) return require(path);
  const file = join(folder, `${process.version}-${process.arch}`);
  const cache = readCache(file);
  const scripts = new Map<string, { source: string; script: Script }>();
  let isStale = false;

  const load = (filename: string): unknown => {
    const known = require.cache[filename];
    if (known) return known.exports;
    // Cached code cannot use import(). For one of our own modules, require does the same.
    const source = readFileSync(filename, "utf8").replace(/await import\((?="\.)/g, "require(");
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
    if (![...cache.keys()].some((name) => name.startsWith(`${__dirname}/`))) cache.clear();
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
  const resolve = (id: string): string => createRequire(filename).resolve(id);
  Object.assign(requireHere, { resolve, cache: require.cache, main: require.main });
  // Node's own table, so that a module is the same one whichever loader is asked for it.
  const module = Object.assign(new Module(filename), { filename });
  require.cache[filename] = module;
  script.runInThisContext().call(module.exports, module.exports, requireHere, module, filename, folder);
  module.loaded = true;
  return module.exports;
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
