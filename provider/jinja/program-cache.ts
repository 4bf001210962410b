/** Finds a template's `Program` in memory or in a bytecode cache, so that it is compiled only once. */

import { Bucket, type BytecodeCache, digest, engineVersion } from "./bytecode.js";
import { customExtensions, type Options } from "./options.js";
import { Program, type Settings, settingsFor, type Translation } from "./program.js";
import { RecentlyUsed } from "./recently-used.js";
import type { Source } from "./syntax/source.js";
import type { Extension } from "./syntax/statements.js";

/** An `Environment`, as far as compiling goes. */
export interface LinkedOptions extends Options {
  readonly linkedTo: LinkedOptions | undefined;
}

const shared = new WeakMap<LinkedOptions, RecentlyUsed<Program>>();

/** Compiles a loaded template, unless the environment, one of its overlays or its bytecode cache already has. */
export function programFor(
  environment: LinkedOptions,
  source: Source,
  settings = settingsFor(environment, source.name),
): Program {
  const extensions = customExtensions(environment);
  const key = JSON.stringify([source.name, source.filename, settings]);
  const programs = programsOf(environment);
  const known = programs.get(key);
  const hasSameExtensions = (program: Program): boolean =>
    program.extensions.length === extensions.length &&
    program.extensions.every((one, index) => one === extensions[index]);
  if (known?.source.text === source.text && hasSameExtensions(known)) return known;

  const { bytecodeCache } = environment;
  const program = bytecodeCache
    ? loadThroughCache(environment, bytecodeCache, source, settings, extensions)
    : new Program(source, settings, extensions);
  programs.set(key, program);
  return program;
}

function programsOf(environment: LinkedOptions): RecentlyUsed<Program> {
  if (environment.linkedTo?.cacheSize === environment.cacheSize) return programsOf(environment.linkedTo);
  const programs = shared.get(environment) ?? new RecentlyUsed(environment.cacheSize);
  shared.set(environment, programs);
  return programs;
}

function loadThroughCache(
  environment: Options,
  cache: BytecodeCache,
  source: Source,
  settings: Settings,
  extensions: Extension[],
): Program {
  const traits = extensions.map(({ tags, parse, preprocess }) => `${tags} ${parse} ${preprocess}`);
  const bucket = new Bucket(
    environment,
    digest(source.name, source.filename),
    digest(engineVersion(), source.text, settings, traits),
  );
  cache.loadBytecode(bucket);
  if (bucket.code !== undefined)
    return new Program(source, settings, extensions, JSON.parse(bucket.code) as Translation);
  const program = new Program(source, settings, extensions);
  bucket.code = JSON.stringify(program.translation);
  cache.dumpBytecode(bucket);
  return program;
}
