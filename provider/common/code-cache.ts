import { existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin, Module } from "node:module";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { Script } from "node:vm";
import { findCacheFolder } from "./cache-folder.js";

/** What is known of a file for as long as its stamp stays the same. */
interface Unit {
  stamp: string;
  source: string;
  /** Where its relative imports lead. */
  imports: Record<string, string>;
}

/** By file name. */
type Cache = Map<string, Unit & { code: Buffer }>;

/** The dependencies that every command loads, all of them plain CommonJS. */
const USUAL_PACKAGES = /^(?:commander|ssh2|yaml|nunjucks|zod|picomatch|diff)(?:\/|$)/;
/** Pulumi's SDK, with all that it loads, has a shelf of its own, which a command with no work never reads. */
const SDK = /^@pulumi\/pulumi(?:\/|$)|\/node_modules\/(?:@pulumi\/pulumi|@grpc\/grpc-js|google-protobuf)\//;

const started = new WeakSet<NodeJS.Module>();

/**
 * `require` for one of our own modules, with V8's code for it and its imports kept from the last run. A command is so
 * short that finding and compiling hundreds of files would be most of it, and Node 20 has no such cache of its own.
 */
export function requireCached<Exports>(path: string, name = "command"): Exports {
  const folder = findCacheFolder();
  if (folder === undefined) return require(path);
  const shelfOf = (kind: string, sdk?: () => Shelf): Shelf =>
    new Shelf(join(folder, `${process.version}-${process.arch}-${kind}`), sdk);
  let sdk: Shelf | undefined;
  return shelfOf(name, () => (sdk ??= shelfOf("sdk"))).load(path) as Exports;
}

/** One file of the cache. */
class Shelf {
  readonly #cache: Cache;
  readonly #scripts = new Map<string, { unit: Unit; script: Script }>();
  #isStale = false;

  /** Only the SDK's own shelf has no `sdk`. */
  constructor(
    file: string,
    private readonly sdk?: () => Shelf,
  ) {
    this.#cache = readCache(file);
    // At the end, the code includes the functions that were compiled only when they were first called.
    process.once("exit", () => this.#isStale && writeCache(file, this.#renewed()));
  }

  load(filename: string): unknown {
    if (require.cache[filename]) return exportsOf(filename);
    const { ino, size, ctimeMs } = statSync(filename);
    const stamp = `${ino} ${size} ${ctimeMs}`;
    const stored = this.#cache.get(filename);
    const cachedData = stored?.stamp === stamp ? stored.code : undefined;
    const unit = stored && cachedData ? stored : { stamp, source: this.#read(filename), imports: {} };
    const script = cachedData || !usesImport(unit.source) ? compile(unit.source, filename, cachedData) : undefined;
    if (!script) return require(filename);
    this.#isStale ||= !cachedData || script.cachedDataRejected === true;
    this.#scripts.set(filename, { unit, script });
    return this.#run(script, filename, unit);
  }

  /** Cached code cannot use import(). For one of our own modules, require does the same. */
  #read(filename: string): string {
    const text = readFileSync(filename, "utf8");
    return this.sdk ? text.replace(/await import\((?="\.)/g, "require(") : text;
  }

  #run(script: Script, filename: string, { imports }: Unit): unknown {
    const folder = dirname(filename);
    let native: NodeJS.Require | undefined;
    const resolve = (id: string): string => {
      native ??= createRequire(filename);
      return native.resolve(id);
    };
    const nearby = (id: string): string => {
      const path = join(folder, /\.c?js$/.test(id) ? id : `${id}.js`);
      return !id.endsWith("/") && (require.cache[path] || existsSync(path)) ? path : resolve(id);
    };
    const requireHere = (id: string): unknown => {
      const isNear = id[0] === ".";
      if (!isNear && isBuiltin(id)) return require(id);
      if (isNear) imports[id] ??= nearby(id);
      const path = isNear ? imports[id] : resolve(id);
      if (require.cache[path]) return exportsOf(path);
      const shelf = !this.sdk || isNear || USUAL_PACKAGES.test(id) ? this : SDK.test(id) && this.sdk();
      return shelf && /\.c?js$/.test(path) ? shelf.load(path) : require(path);
    };
    Object.assign(requireHere, { resolve, cache: require.cache, main: require.main, extensions: require.extensions });
    // Node's own table, so that a module is the same one whichever loader is asked for it.
    const module = Object.assign(new Module(filename), { filename });
    require.cache[filename] = module;
    started.add(module);
    try {
      script.runInThisContext().call(module.exports, module.exports, requireHere, module, filename, folder);
    } catch (error) {
      delete require.cache[filename];
      throw error;
    }
    module.loaded = true;
    return module.exports;
  }

  #renewed(): Cache {
    const cache = this.#cache;
    // Another installation's entries go, so that the file does not grow with each upgrade.
    if (![...this.#scripts.keys()].some((name) => cache.has(name))) cache.clear();
    for (const [name, { unit, script }] of this.#scripts) cache.set(name, { ...unit, code: script.createCachedData() });
    return cache;
  }
}

/** An ES module's imports are in Node's table before they have run, and only Node can run those. */
function exportsOf(filename: string): unknown {
  const known = require.cache[filename] as NodeJS.Module;
  return known.loaded || started.has(known) ? known.exports : require(filename);
}

function usesImport(source: string): boolean {
  return source.includes("import(") && /\bimport\(/.test(source.replace(/\/\*\*.*?\*\/|^\s*\/\/[^\n]*/gms, ""));
}

/** Nothing for an ES module, or for a mistake, which Node then reports. */
function compile(source: string, filename: string, cachedData: Buffer | undefined): Script | undefined {
  try {
    return new Script(`(function (exports, require, module, __filename, __dirname) {${source}\n})`, {
      filename,
      cachedData,
    });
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
