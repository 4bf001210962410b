import { lstatSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * Makes or finds this user's folder for a purpose, among the temporary ones. Anyone could have made it first, so the
 * caller must use it only if it `isPrivate`: a real folder of ours that nobody else may enter.
 */
export function userTemporaryFolder(purpose: string): { path: string; isPrivate: boolean } {
  const user = process.geteuid?.();
  const path = join(tmpdir(), `pulumi-tmpl-${purpose}-${user}`);
  mkdirSync(path, { recursive: true, mode: 0o700 });
  const status = lstatSync(path);
  return { path, isPrivate: status.isDirectory() && status.uid === user && (status.mode & 0o077) === 0 };
}
