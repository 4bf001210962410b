// One run works as one user. A task of another user converts only if that leaves no trace.

import { str } from "../../python/index.js";
import { type Keys, type Step, stay } from "../model.js";
import { flagOf } from "../text/values.js";

/** `someBecome` says that other tasks ask for root, so that the operator will pass `--sudo`. */
export function checkUser({ task }: Step, { become, become_user: user }: Keys, someBecome: boolean): void {
  const declines = flagOf(become) === false;
  if (declines ? !someBecome : user === undefined || user === "root") return;
  const { owner, group, state, dest, path, name } = task.args;
  const isOwned = state === "absent" || (owner !== undefined && group !== undefined && state !== "link");
  if (isOwned && !str(dest ?? path ?? name ?? "").startsWith("~")) return;
  stay(`it runs as ${declines ? "the user who logs in" : str(user)}, who would own what it makes`);
}
