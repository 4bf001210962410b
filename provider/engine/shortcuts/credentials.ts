import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isPlainObject } from "../../common/index.js";
import { localAccount } from "../../transport/index.js";
import { wholeEnvironment } from "../environment.js";
import { shortcutsAllowed } from "./switch.js";

const PLAIN_FIELDS = ["current", "accessTokens", "accounts"];

/** The current login, from Pulumi's credentials file. Gives nothing where only the engine can tell. */
export function readLogin(folder: string): { backend?: string } | undefined {
  return shortcutsAllowed() ? readCredentials(folder) : undefined;
}

/** False only if there plainly is no login. This can only refuse what the engine has said, so it needs no switch. */
export function mayHoldLogin(folder: string): boolean {
  const login = readCredentials(folder);
  return login === undefined || login.backend !== undefined;
}

export function pulumiHome(folder: string): string {
  // Pulumi takes the home from the user database, not from HOME.
  return wholeEnvironment(folder).PULUMI_HOME || join(localAccount().home, ".pulumi");
}

/** Gives nothing for a file that is encrypted, damaged or out of reach. */
function readCredentials(folder: string): { backend?: string } | undefined {
  const place = wholeEnvironment(folder).PULUMI_CREDENTIALS_PATH;
  let stored: unknown = {};
  try {
    stored = JSON.parse(readFileSync(join(place || pulumiHome(folder), "credentials.json"), "utf8") || "{}");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") return undefined;
  }
  if (!isPlainObject(stored) || Object.keys(stored).some((field) => !PLAIN_FIELDS.includes(field))) return undefined;
  const { current = "" } = stored;
  if (typeof current !== "string") return undefined;
  return { backend: current || (process.env.PULUMI_ACCESS_TOKEN ? "https://api.pulumi.com" : undefined) };
}
