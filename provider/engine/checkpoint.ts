// A stack's state as a backend stores it, with its secrets still encrypted.
import type { Deployment } from "./types.js";

export interface Checkpoint {
  /** Absent if there is no such stack. */
  deployment?: Deployment;
  holdsSecrets: boolean;
}

export const CHECKPOINT_VERSION = 3;
/** What the engine adds to the name of a checkpoint that it compresses. Of several, it reads the newest. */
export const COMPRESSED = [".gz", ".zst"];

/** Gives nothing for a file that is damaged or of another version, which only the engine can judge. */
export function parseCheckpoint(text: string): Checkpoint | undefined {
  try {
    const { version, checkpoint } = JSON.parse(text);
    if (version !== CHECKPOINT_VERSION) return undefined;
    return { deployment: checkpoint.latest ?? {}, holdsSecrets: mayHoldSecrets(text) };
  } catch {
    return undefined;
  }
}

/** Of a stored or exported state. */
export function mayHoldSecrets(text: string | Buffer): boolean {
  return text.includes('"ciphertext"');
}
