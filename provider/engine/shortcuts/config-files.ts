import { join } from "node:path";
import { shortName } from "../names.js";
import { configValuesOf, readSettings } from "../project-files.js";
import type { ConfigValues, Project } from "../types.js";
import { shortcutsAllowed } from "./switch.js";

/** A stack's configuration, from Pulumi's YAML files. Gives nothing where only the engine can tell, as for a secret. */
export function readConfigFiles(project: Project, stack: string): ConfigValues | undefined {
  const own = readSettings(join(project.folder, `Pulumi.${shortName(stack)}.yaml`));
  const needsEngine = own.environment !== undefined || JSON.stringify(own.config ?? {}).includes('"secure":');
  if (needsEngine || (own.config !== undefined && !shortcutsAllowed())) return undefined;
  return configValuesOf(project.name, own.config, (entry) => entry);
}
