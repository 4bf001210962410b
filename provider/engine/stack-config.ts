import { resolve } from "node:path";
import { expandHome, isPlainObject, mapValues } from "../common/index.js";
import type { GivenSettings } from "../site/index.js";
import { settingsFromConfig } from "../site/index.js";
import type { Secrets } from "../site/types.js";
import { readConfigValues } from "./config-values.js";
import type { Engine } from "./engine.js";
import { configKey } from "./names.js";

const LOCAL_PATHS = new Set(["config", "baseDir", "inventory", "sshConfig"]);

/** The `Fleet`'s arguments in a stack's configuration, as the project's own program would see them. */
export async function readStackConfig(engine: Engine, stack: string): Promise<GivenSettings> {
  const { name: project, programFolder } = engine.project.around ?? engine.project;
  const qualify = (name: string): string => configKey(project, name);
  const values = await readConfigValues(engine, stack);

  const settings = mapValues(
    settingsFromConfig((name) => values[qualify(name)]?.value),
    (value, name) => (typeof value === "string" ? fromProject(programFolder, name, value) : value),
  );
  const hidden = Object.keys(settings).filter((name) => values[qualify(name)].secret);
  const secretParts = hidden.flatMap((name) => partsOf(settings[name]));
  const secretKeys = new Set(secretParts.flatMap((part) => (isPlainObject(part) ? Object.keys(part) : [])));
  const secrets: Secrets = {
    values: new Set(secretParts.filter((part) => typeof part === "string").filter((text) => text !== "")),
    keysOf: (vars) => new Set(Object.keys(vars ?? {}).filter((key) => secretKeys.has(key))),
    lookUp: (name) => values[qualify(name)]?.value,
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
