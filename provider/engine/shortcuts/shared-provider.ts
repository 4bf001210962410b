import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { hostProvider } from "../../resources/index.js";
import { withoutSerialiser } from "./lean-sdk.js";
import { shortcutsAllowed } from "./switch.js";

export interface SharedProvider {
  /** Leads an engine to it. */
  environment: Record<string, string>;
  close(): void;
}

/**
 * Serves the provider from this process, for all of a command's stacks. It then uses the logins that made the plan.
 * The engine would start a process for each stack, which costs as much as all the rest of a small update.
 */
export async function shareProvider(
  folder: string,
  environment: Record<string, string>,
): Promise<SharedProvider | undefined> {
  // The engine explains a `main` that is missing.
  if (!shortcutsAllowed() || !existsSync(folder)) return undefined;
  const { loadProtocol, serveProvider } = await import("./provider-server.js");
  const protocol = withoutSerialiser(loadProtocol);
  if (!protocol) return undefined;
  hostProvider(environment, folder);
  const { port, close } = await serveProvider(protocol);
  const PATH = [join(__dirname, "plugins"), process.env.PATH].join(delimiter);
  return { environment: { PATH, PULUMI_TMPL_PROVIDER_PORT: String(port) }, close };
}
