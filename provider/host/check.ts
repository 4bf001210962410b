// Checks a request before anything is sent to a host.

import { ExitCode, TmplError } from "../common/index.js";
import { pathError, pathsOfEntry } from "../plan/index.js";
import type { EntrySettings, Service } from "../plan/types.js";
import { normalizePath } from "./layout.js";

interface Request {
  runs?: string[];
  files?: (EntrySettings & { path: string })[];
  paths?: string[];
  services?: Record<string, Service>;
}

/** Refuses what no script could carry, before it can spoil a round trip that other requests share. */
export function checkRequest(host: string, { runs = [], files = [], paths = [], services = {} }: Request): void {
  for (const run of runs) {
    if (!/^\w[\w.:-]{0,99}$/.test(run)) {
      throw new TmplError(ExitCode.usage, `${host}: ${JSON.stringify(run)} is not the id of a run. See history.`);
    }
  }
  for (const path of [
    ...paths.filter((path) => path !== "~"),
    ...files.filter(({ kind, path }) => kind !== "folder" || path !== "~").flatMap(pathsOfEntry),
  ]) {
    if (!/^~?\//.test(path) || path.includes("\0") || /(^|\/)\.{0,2}$/.test(normalizePath(path))) {
      throw pathError(host, path, "this cannot be a file's path. It must start with / or ~/, and end in a name.");
    }
  }
  for (const { path, owner, group, validate, to } of files) {
    if (hasNul(owner, group, validate, to)) throw pathError(host, path, "a setting holds a NUL character. Remove it.");
  }
  for (const [name, { check, reload, health }] of Object.entries(services)) {
    if (hasNul(name, check, reload, health)) {
      throw new TmplError(
        ExitCode.service,
        `${host}: the service ${JSON.stringify(name)} holds a NUL character. Remove it.`,
      );
    }
  }
}

function hasNul(...texts: (string | undefined)[]): boolean {
  return texts.some((text) => text?.includes("\0"));
}
