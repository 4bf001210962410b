import { holdsUnknown, isPlainObject, UNKNOWN } from "../common/index.js";
import { isMode } from "../plan/index.js";
import type { InputFile, Inputs } from "./state.js";

export interface CheckResult {
  inputs: Inputs;
  failures: { property: string; reason: string }[];
}

/** Gives a failure for each bad property, and keeps of `keep` only the paths that this resource had. */
export function check(previous: Partial<Inputs>, { keep, ...inputs }: Inputs): CheckResult {
  if (!isPlainObject(inputs.files)) return { inputs, failures: [] };
  const failures = Object.entries(inputs.files).flatMap(([path, file]) =>
    problemsOf(path, file).map((reason) => ({ property: inputs.path ? "" : "files", reason: `${path}: ${reason}` })),
  );
  const had = isPlainObject(previous.files) ? previous.files : {};
  const moving = keep?.filter((path) => Object.hasOwn(had, path) && !Object.hasOwn(inputs.files, path)) ?? [];
  return { inputs: moving.length > 0 && !holdsUnknown(moving) ? { ...inputs, keep: moving } : inputs, failures };
}

function problemsOf(path: string, { mode, symlink, validate }: InputFile): string[] {
  const isBad = (value: string | undefined, isGood: (text: string) => boolean): boolean =>
    value !== undefined && value !== UNKNOWN && !isGood(value);
  return [
    isBad(path, isFilePath) && 'the path must name a file, and begin with "/" or "~/"',
    isBad(symlink, isFilePath) && 'symlink must name a file, and begin with "/" or "~/"',
    isBad(mode, isMode) && `mode "${mode}" is not one that chmod takes, such as "0644" or "u=rw,go=r"`,
    isBad(validate, (command) => command.includes("%s")) && 'validate must have "%s" where the staged file goes',
  ].filter((problem) => problem !== false);
}

function isFilePath(path: string): boolean {
  return /^~?\//.test(path) && !path.endsWith("/") && !path.includes("\0");
}
