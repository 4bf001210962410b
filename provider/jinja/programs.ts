import { loadThroughCache } from "./bytecode.js";
import type { Environment } from "./environment.js";
import { customExtensions, syntaxOf } from "./options.js";
import { Program, type Settings } from "./program.js";
import { RecentlyUsed } from "./recent.js";
import type { Source } from "./syntax/source.js";

const shared = new WeakMap<Environment, RecentlyUsed<Program>>();

export function settingsFor(environment: Environment, name: string | undefined): Settings {
  const { autoescape, finalize } = environment;
  return {
    syntax: syntaxOf(environment),
    autoescape: Boolean(typeof autoescape === "function" ? autoescape(name) : autoescape),
    hasFinalize: Boolean(finalize),
  };
}

/** Compiles a loaded template, unless the environment, one of its overlays or its bytecode cache already has. */
export function programFor(environment: Environment, source: Source): Program {
  const settings = settingsFor(environment, source.name);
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
    ? loadThroughCache(bytecodeCache, source, settings, extensions)
    : new Program(source, settings, extensions);
  programs.set(key, program);
  return program;
}

function programsOf(environment: Environment): RecentlyUsed<Program> {
  if (environment.linkedTo?.cacheSize === environment.cacheSize) return programsOf(environment.linkedTo);
  const programs = shared.get(environment) ?? new RecentlyUsed(environment.cacheSize);
  shared.set(environment, programs);
  return programs;
}
