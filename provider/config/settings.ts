// Reads the top-level keys `deploy` and `jinja`, and warns of other keys that look like ours misspelt.

import { suggest } from "../common/index.js";
import type { Service } from "../plan/types.js";
import { Dict, isList, str, type Value } from "../python/index.js";
import type { Reader } from "./reader.js";
import type { JinjaSettings, Rollout } from "./types.js";
import { loadSchemas, toPlain, validate } from "./validate.js";

/** What `deploy` declares. */
export interface Deploy {
  /** The names under `deploy.services`, valid or not. Without that key, an entry's `service` is only a variable. */
  serviceNames?: string[];
  services: Record<string, Service>;
  rollout?: Rollout;
}

const deployKeys = ["services", "rollout"];

/** A `deploy` with none of our keys is only a variable, as it was for tmpl. */
export async function readDeploy(variables: Dict, reader: Reader): Promise<Deploy> {
  const deploy = variables.get("deploy");
  if (!(deploy instanceof Dict)) return { services: {} };
  const isOurs = deployKeys.some((key) => deploy.has(key));
  for (const key of deploy.keys()) {
    const meant = suggest(str(key), deployKeys);
    if (!meant || deploy.has(meant)) continue;
    const place = reader.documents.placeOf(deploy, key);
    if (isOurs) reader.problems.fail(place, `unknown key "${str(key)}". Did you mean "${meant}"?`);
    else if (deploy.get(key) instanceof Dict) reader.problems.warn(place, describeNearMiss(str(key), meant));
  }
  if (!isOurs) return { services: {} };

  const { deploySchema } = await loadSchemas();
  const valid = validate(deploySchema, toPlain(deploy), deploy, reader);
  const services = Object.entries(valid?.services ?? {}).map(([name, service]) => {
    const { health_timeout: healthTimeout, ...commands } = service ?? {};
    return [name, { ...commands, ...(healthTimeout && { healthTimeout }) }];
  });
  const declared = deploy.get("services");
  return {
    ...(declared !== undefined && { serviceNames: declared instanceof Dict ? declared.keys().map(str) : [] }),
    services: Object.fromEntries(services),
    ...(valid?.rollout && { rollout: valid.rollout }),
  };
}

/** A `jinja` with nothing like our keys is only a variable too, though with a warning. */
export async function readJinja(variables: Dict, reader: Reader): Promise<JinjaSettings> {
  const jinja = variables.get("jinja") ?? new Dict();
  // The usual settings are not worth the time that zod takes to load.
  if (jinja instanceof Dict && [...jinja].every(isUsualSetting)) return toPlain(jinja) as JinjaSettings;
  const { jinjaSchema } = await loadSchemas();
  if (jinja instanceof Dict && jinja.keys().some((key) => suggest(str(key), Object.keys(jinjaSchema.shape)))) {
    return (validate(jinjaSchema, toPlain(jinja), jinja, reader) ?? {}) as JinjaSettings;
  }
  reader.problems.warn(
    reader.documents.placeOf(variables, "jinja"),
    `"jinja" is not a map of settings such as "undefined: strict", so it is only a variable.`,
  );
  return {};
}

function isUsualSetting([key, value]: [Value, Value]): boolean {
  if (key === "undefined") return value === "strict";
  return typeof value === "boolean" && ["trim_blocks", "lstrip_blocks", "keep_trailing_newline"].includes(str(key));
}

const listsPaths = (ending: RegExp) => (value: Value) =>
  isList(value) && value.some((item) => typeof item === "string" && ending.test(item));
const listsMapsWith = (key: string) => (value: Value) =>
  isList(value) && value.some((item) => item instanceof Dict && item.has(key));
const hasKeyOf = (pattern: RegExp) => (value: Value) =>
  value instanceof Dict && value.keys().some((key) => pattern.test(str(key)));

const looksLike: Record<string, (value: Value) => boolean> = {
  include: listsPaths(/\.ya?ml$|\*$/),
  lib: listsPaths(/\.(?:py|[cm]?[jt]s)$/),
  files: listsMapsWith("dst"),
  templates: listsMapsWith("file"),
  deploy: hasKeyOf(/^(?:services|rollout)$/),
  jinja: hasKeyOf(/^undefined$|_(?:blocks|string|prefix|newline)$/),
};

/** Any top-level key is a valid variable, so one counts as misspelt only if its value has the shape of ours too. */
export function warnOfMisspeltKeys(variables: Dict, { documents, problems }: Reader): void {
  const absent = Object.keys(looksLike).filter((key) => !variables.has(key));
  for (const [key, value] of variables) {
    const meant = suggest(
      str(key),
      absent.filter((name) => looksLike[name](value)),
    );
    if (meant) problems.warn(documents.placeOf(variables, key), describeNearMiss(str(key), meant));
  }
}

export function describeNearMiss(key: string, meant: string): string {
  return `"${key}" is only a variable for templates. Did you mean "${meant}"?`;
}
