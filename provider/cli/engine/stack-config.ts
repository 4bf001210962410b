import { join, resolve } from "node:path";
import { expandHome } from "../../config/paths.js";
import { settingsFromConfig } from "../../resources/stack-settings.js";
import type { Secrets } from "../../resources/targets.js";
import { isPlainObject, mapValues } from "../../resources/wire.js";
import type { Engine } from "./engine.js";
import { configValue, readSettings } from "./project.js";
import { shortName } from "./stack-state.js";

/** What a stack's configuration says, as the project's own program would see it. */
export interface StackConfig {
  /** `Fleet`'s arguments, not yet validated. */
  settings: Record<string, unknown>;
  secrets: Secrets;
}

type Values = Record<string, { value: unknown; secret?: boolean }>;

const LOCAL_PATHS = new Set(["config", "baseDir", "inventory", "sshConfig"]);

/** Reads Pulumi's YAML files, and starts the engine only if there is something to decrypt. */
export async function readStackConfig(engine: Engine, stack: string): Promise<StackConfig> {
  const { name: project, folder, settingsFolder = folder } = engine.project;
  const qualify = (name: string): string => (name.includes(":") ? name : `${project}:${name}`);
  const entries = (config: unknown, read: (entry: unknown) => unknown): Values =>
    Object.fromEntries(Object.entries(config ?? {}).map(([name, entry]) => [qualify(name), { value: read(entry) }]));

  const own = readSettings(join(folder, `Pulumi.${shortName(stack)}.yaml`));
  const needsEngine = own.environment !== undefined || JSON.stringify(own.config ?? {}).includes('"secure":');
  const values: Values = {
    ...entries(readSettings(join(settingsFolder, "Pulumi.yaml")).config, configValue),
    ...(needsEngine
      ? JSON.parse((await engine.run(stack, ["config", "--show-secrets", "--json"])) ?? "{}")
      : entries(own.config, (entry) => entry)),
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
  return { settings, secrets };
}

/** The project's program runs in its folder, and we may not. */
function fromProject(folder: string, name: string, value: string): string {
  return LOCAL_PATHS.has(name) ? resolve(folder, expandHome(value)) : value;
}

function partsOf(value: unknown): unknown[] {
  return typeof value === "object" && value !== null ? [value, ...Object.values(value).flatMap(partsOf)] : [value];
}
