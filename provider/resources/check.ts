import { holdsUnknown, isPlainObject, mapValues, UNKNOWN } from "../common/index.js";
import { isMode } from "../plan/index.js";
import type { InputFile, Inputs } from "./state.js";
import { pathsOf } from "./state.js";

export interface CheckResult {
  inputs: Inputs;
  failures: { property: string; reason: string }[];
}

/**
 * Gives a failure for each bad property, and the inputs to store: of `keep` only the paths that this resource had, and
 * nothing that differs between two runs, which a saved plan would not allow.
 */
export function check(
  previous: Partial<Inputs>,
  { keep, briefing: _briefing, neighbours: _neighbours, ...given }: Inputs,
): CheckResult {
  if (!isPlainObject(given.files)) return { inputs: given, failures: [] };
  const inputs = { ...given, files: mapValues(given.files, ({ source: _source, ...file }) => file) };
  const failures = Object.entries(inputs.files).flatMap(([path, file]) =>
    problemsOf(path, file).map((reason) => ({ property: inputs.path ? "" : "files", reason: `${path}: ${reason}` })),
  );
  const had = new Set(isPlainObject(previous.files) ? pathsOf({ files: previous.files }) : []);
  const moving = keep?.filter((path) => had.has(path)) ?? [];
  return { inputs: moving.length > 0 && !holdsUnknown(moving) ? { ...inputs, keep: moving } : inputs, failures };
}

function problemsOf(path: string, { kind, mode, symlink, validate, to }: InputFile): string[] {
  const isBad = (value: string | undefined, isGood: (text: string) => boolean): boolean =>
    value !== undefined && value !== UNKNOWN && !isGood(value);
  return [
    isBad(to, (target) => /^[^\0]+$/.test(target)) && "to must be the link's target",
    !(kind === "folder" && path === "~") &&
      isBad(path, isFilePath) &&
      'the path must name a file, and begin with "/" or "~/"',
    isBad(symlink, isFilePath) && 'symlink must name a file, and begin with "/" or "~/"',
    isBad(mode, isMode) && `mode "${mode}" is not one that chmod takes, such as "0644" or "u=rw,go=r"`,
    isBad(validate, (command) => command.includes("%s")) && 'validate must have "%s" where the staged file goes',
  ].filter((problem) => problem !== false);
}

function isFilePath(path: string): boolean {
  return /^~?\//.test(path) && !path.endsWith("/") && !path.includes("\0");
}
