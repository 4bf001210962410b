import { ExitCode, TmplError } from "../common/index.js";
import type { Declaration, ListedEntry } from "../render/types.js";

/** Passes a declaration on to the code that knows only files, and refuses one that has anything else. */
export function onlyFiles<Entry extends ListedEntry>(
  declaration: Declaration<Entry>,
): Declaration<Extract<Entry, { kind?: undefined }>> {
  const other = declaration.files.find(({ kind }) => kind !== undefined);
  if (other) throw new TmplError(ExitCode.config, `${other.path}: "${other.kind}" entries cannot be applied yet.`);
  return declaration as Declaration<Extract<Entry, { kind?: undefined }>>;
}
