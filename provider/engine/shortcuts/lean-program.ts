// Shortens the start of a program that plain `pulumi` runs, which it does twice for each update.

import { requireCached } from "../../common/code-cache.js";
import { withoutSerialiser } from "./lean-sdk.js";
import { shortcutsAllowed } from "./switch.js";

/**
 * Loads our modules as the command does, so that importing them afterwards finds them ready. Anything else that runs
 * the program, such as a test runner, may have a loader of its own, and is left to it.
 */
export function preloadProgram(path: string): void {
  const isUnderEngine = /\/@pulumi\/pulumi\/cmd\/run\/index\.js$/.test(require.main?.filename ?? "");
  if (!isUnderEngine || !shortcutsAllowed()) return;
  // The user's code shares the SDK, so Node itself loads that.
  withoutSerialiser(() => require("@pulumi/pulumi"));
  requireCached(path, "program");
}
