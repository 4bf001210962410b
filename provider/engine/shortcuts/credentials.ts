import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { localAccount } from "../../transport/index.js";
import { shortcutsAllowed } from "./switch.js";

/** The current login, from Pulumi's credentials file. Gives nothing where only the engine can tell. */
export function readLogin(): { backend?: string } | undefined {
  if (!shortcutsAllowed()) return undefined;
  // Pulumi takes the home from the user database, not from HOME.
  const home = process.env.PULUMI_HOME || join(localAccount().home, ".pulumi");
  const path = join(process.env.PULUMI_CREDENTIALS_PATH || home, "credentials.json");
  const current = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).current : undefined;
  return { backend: current || (process.env.PULUMI_ACCESS_TOKEN ? "https://api.pulumi.com" : undefined) };
}
