import { posix } from "node:path";
import { expandHome, isUnderHome } from "../common/index.js";

/** A normalised path on the target. Unless its home is known, `~` stays as it is for the target to resolve. */
export function resolveOnTarget(folder: string, path: string, home?: string): string {
  const whole = isUnderHome(path) || path.startsWith("/") ? path : `${folder}/${path}`;
  if (!isUnderHome(whole)) return posix.resolve(whole);
  if (home !== undefined) return posix.resolve(expandHome(whole, home));
  const belowHome = posix.normalize(`.${whole.slice(1)}`).replace(/\/$/, "");
  return belowHome === "." ? "~" : `~/${belowHome}`;
}
