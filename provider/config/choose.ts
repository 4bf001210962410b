// Chooses a host's YAML file from a folder of them.

import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { ExitCode, expandHome, TmplError } from "../common/index.js";
import { isFile } from "./status.js";
import { describeSystemError } from "./text.js";
import type { Dialect } from "./types.js";

/** What a host is called. */
export interface HostNames {
  hostname: string;
  /** May cost a look-up, so it is read only when it can matter. */
  readonly fqdn: string;
  /** Another name that selects a file, as `localhost` does for this machine. */
  alias?: string;
}

const fixedNames = ["tmpl.yaml", "tmpl.yml", "mkdot.yaml"];

/** The absolute path of a host's YAML file, given that file or the folder that it is in. */
export function chooseConfigFile(config: string, names: HostNames, likelyDialect: Dialect = "tmpl"): string {
  const path = resolve(expandHome(config));
  const candidates = listYamlFiles(path);
  if (!candidates) return path;

  const firstOf = (some: string[]): string | undefined => some.find((name) => candidates.includes(name));
  // mkdot knows nothing of tmpl.yaml, so its command takes that only for want of any other.
  const preferred = firstOf(likelyDialect === "mkdot" ? ["mkdot.yaml"] : fixedNames);
  const chosen = preferred ?? chooseByHost(path, candidates, names) ?? firstOf(fixedNames);
  if (chosen && isFile(join(path, chosen), ExitCode.yaml)) return join(path, chosen);
  const found = candidates.length > 0 ? `It has ${candidates.join(", ")}.` : "It has no YAML file.";
  throw new TmplError(
    ExitCode.usage,
    `${path}: no configuration for the host "${names.hostname}". ${found} ` +
      `Add ${names.hostname}.yaml or tmpl.yaml, or name the file to use.`,
  );
}

/** Undefined if the path is not a folder. */
function listYamlFiles(path: string): string[] | undefined {
  try {
    if (!statSync(path).isDirectory()) return undefined;
    return readdirSync(path)
      .filter((name) => /.\.ya?ml$/i.test(name) && mayBeFile(join(path, name)))
      .sort();
  } catch (error) {
    throw new TmplError(
      ExitCode.usage,
      `${path}: ${describeSystemError(error)}. Name a YAML file, or a folder that has one.`,
    );
  }
}

/** What cannot be examined stays a candidate, or its host would get the next best file. It fails only if chosen. */
function mayBeFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return true;
  }
}

function chooseByHost(folder: string, candidates: string[], names: HostNames): string | undefined {
  const hostname = fold(names.hostname);
  const hasFullName = candidates.some((name) => stemOf(name).startsWith(`${hostname}.`));
  for (const name of [hasFullName && names.fqdn, names.hostname, names.alias]) {
    if (!name) continue;
    const exact = [`${name}.yaml`, `${name}.yml`].find((file) => candidates.includes(file));
    const match = exact ?? candidates.find((file) => stemOf(file) === fold(name));
    if (match) return match;
  }

  const inside = candidates.filter((name) => hostname.includes(stemOf(name)));
  const longest = Math.max(...inside.map((name) => stemOf(name).length));
  const best = inside.filter((name) => stemOf(name).length === longest);
  if (best.length < 2) return best[0];
  throw new TmplError(
    ExitCode.usage,
    `${folder}: ${best.join(" and ")} match the host "${names.hostname}" equally well. ` +
      `Add ${names.hostname}.yaml, or name the file to use.`,
  );
}

function stemOf(name: string): string {
  return fold(name.replace(/\.[^.]+$/, ""));
}

function fold(name: string): string {
  return name.normalize().toLowerCase();
}
