import { ExitCode, TmplError } from "../../common/index.js";
import { type FileText, readText, VaultError } from "../../config/index.js";
import type { Surroundings } from "../surroundings.js";

/** Decrypted if need be, which makes the current file secret. */
export function readExactly(path: string, around: Surroundings): string {
  const { text, isEncrypted } = decrypted(readText(path, ExitCode.render), path, around);
  if (isEncrypted) around.secrets.learn(text);
  return text;
}

/** The same, for the text of a file that has been read. Throws a `VaultError`. */
export function decrypted(stored: string, path: string, { vault, file }: Surroundings): FileText {
  try {
    const opened = vault.open(stored, path);
    file.isSecret ||= opened.isEncrypted;
    return opened;
  } catch (error) {
    throw error instanceof TmplError ? new VaultError(error.message) : error;
  }
}
