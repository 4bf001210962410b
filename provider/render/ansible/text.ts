import { ExitCode, TmplError } from "../../common/index.js";
import { decodeText, isVault, VaultError } from "../../config/index.js";
import type { Ground } from "./types.js";

/** The text of a template or of a file that is looked up. One from a vault makes the current file secret. */
export function readExactly(path: string, ground: Ground): { text: string; isEncrypted: boolean } {
  const stored = ground.templatesIn([]).textOf(path);
  if (!isVault(stored)) return { text: stored, isEncrypted: false };
  const { vault, file, secrets } = ground.around;
  try {
    const text = decodeText(vault.decrypt(stored, `${path}:`, ExitCode.render), path, ExitCode.render, true);
    file.isSecret = true;
    secrets.learn(text);
    return { text, isEncrypted: true };
  } catch (error) {
    throw error instanceof TmplError ? new VaultError(error.message) : error;
  }
}
