// Temporary folders that no other user can read, fill or swap for their own.
import type { Stats } from "node:fs";
import { lstatSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import type { Socket } from "node:net";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { ExitCode, TmplError } from "./errors.js";
import { parentsOf } from "./paths.js";

const WRITABLE_BY_OTHERS = 0o022;
const STICKY = 0o1000;

/**
 * Makes or finds this user's folder for a purpose, among the temporary ones. Anyone could have made it first, so the
 * caller must use it only if it `isPrivate`: a real folder of ours that nobody else may enter.
 */
export function userTemporaryFolder(purpose: string): { path: string; isPrivate: boolean } {
  const user = process.geteuid?.();
  const path = join(temporaryRoot(), `pulumi-tmpl-${purpose}-${user}`);
  mkdirSync(path, { recursive: true, mode: 0o700 });
  const status = lstatSync(path);
  return { path, isPrivate: status.isDirectory() && status.uid === user && (status.mode & 0o077) === 0 };
}

/** A new private folder, which is removed when this process ends, however it does. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(temporaryRoot(), "pulumi-tmpl-"));
  const { spawn }: typeof import("node:child_process") = require("node:child_process");
  // A handler of signals would change how a user's program ends, and miss SIGKILL. The sweeper shares our standard
  // error so that whoever reads that to its end finds the folder gone.
  const sweeper = spawn("/bin/sh", [join(__dirname, "sweep.sh"), folder], {
    cwd: "/",
    detached: true,
    stdio: ["pipe", "ignore", "inherit"],
  });
  sweeper.on("error", () => {}).unref();
  (sweeper.stdin as Socket | null)?.unref();
  process.once("exit", () => {
    rmSync(folder, { recursive: true, force: true });
    sweeper.kill("SIGKILL");
  });
  return folder;
}

/** The real path of `preferred`, unless another user could rename what we make there. Then one where nobody can. */
export function temporaryRoot(preferred: string = tmpdir()): string {
  const root =
    guarded(preferred) ?? guarded("/tmp") ?? guarded("/var/tmp") ?? guarded("/dev/shm") ?? guarded(homedir());
  if (root !== undefined) return root;
  const advice = "Set TMPDIR to a folder of your own.";
  throw new TmplError(ExitCode.general, `Other users can replace what is in ${preferred}. ${advice}`);
}

/** Whether it belongs to neither us nor root, who in a user namespace shows as the owner of `/`. */
export function isForeign({ uid }: Stats): boolean {
  return uid !== 0 && uid !== process.geteuid?.() && uid !== lstatSync("/").uid;
}

function guarded(folder: string): string | undefined {
  const isSafe = (status: Stats): boolean =>
    status.isDirectory() && !isForeign(status) && (!(status.mode & WRITABLE_BY_OTHERS) || (status.mode & STICKY) > 0);
  try {
    const real = realpathSync.native(folder);
    return [real, ...parentsOf(real)].every((each) => isSafe(lstatSync(each))) ? real : undefined;
  } catch {
    return undefined;
  }
}
