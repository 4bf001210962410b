import { join, resolve } from "node:path";
import { expandHome, isPlainObject, mapValues } from "../common/index.js";
import type { GivenSettings } from "../site/index.js";
import { settingsFromConfig } from "../site/index.js";
import type { Secrets } from "../site/types.js";
import type { Engine } from "./engine.js";
import { configKey } from "./names.js";
import { configValue, configValuesOf, readSettings } from "./project-files.js";
import { readConfigFiles } from "./shortcuts/config-files.js";
import type { ConfigValues } from "./types.js";

const LOCAL_PATHS = new Set(["config", "baseDir", "inventory", "sshConfig"]);

/** The `Fleet`'s arguments in a stack's configuration, as the project's own program would see them. */
export async function readStackConfig(engine: Engine, stack: string): Promise<GivenSettings> {
  const { name: project, folder, settingsFolder = folder } = engine.project;
  const qualify = (name: string): string => configKey(project, name);
  const values: ConfigValues = {
    ...configValuesOf(project, readSettings(join(settingsFolder, "Pulumi.yaml")).config, configValue),
    ...(readConfigFiles(engine.project, stack) ??
      JSON.parse((await engine.run(stack, ["config", "--show-secrets", "--json"])) ?? "{}")),
  };

  const settings = mapValues(
    settingsFromConfig((name) => values[qualify(name)]?.value),
    (value, name) => (typeof value === "string" ? fromProject(settingsFolder, name, value) : value),
  );
  const hidden = Object.keys(settings).filter((name) => values[qualify(name)].secret);
  const secretParts = hidden.flatMap((name) => partsOf(settings[name]));
  const secretKeys = new Set(secretParts.flatMap((part) => (isPlainObject(part) ? Object.keys(part) : [])));
  const secrets: Secrets = {
    values: new Set(secretParts.filter((part) => typeof part === "string").filter((text) => text !== "")),
    keysOf: (vars) => new Set(Object.keys(vars ?? {}).filter((key) => secretKeys.has(key))),
    lookUp: (name) => {
      const value = values[qualify(name)]?.value;
      return value === undefined || typeof value === "string" ? value : JSON.stringify(value);
    },
  };
  return { label: `The stack ${stack}`, values: settings, secrets };
}

/** The project's program runs in its folder, and we may not. */
function fromProject(folder: string, name: string, value: string): string {
  return LOCAL_PATHS.has(name) ? resolve(folder, expandHome(value)) : value;
}

function partsOf(value: unknown): unknown[] {
  return typeof value === "object" && value !== null ? [value, ...Object.values(value).flatMap(partsOf)] : [value];
}
