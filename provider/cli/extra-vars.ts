// Reads what `-e` gives. No message quotes it, since it may be a password.

import { ExitCode, resolveLocal, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { Documents, Problems } from "../config/index.js";
import { isConnectionVariable, isCredential } from "../inventory/index.js";
import { Dict, loadYaml, str, YamlError } from "../python/index.js";
import type { ExtraVariables } from "../render/types.js";

/** Throws the mistakes of all of them together. */
export function readExtraVariables(given: string[], log: Log): ExtraVariables[] {
  const problems = new Problems();
  const all = given.flatMap((text) => problems.attempt(() => readOne(text, problems)) ?? []);
  for (const { values, placeOf } of all) {
    for (const name of Object.keys(values).filter((one) => isConnectionVariable(one) || isCredential(one))) {
      problems.warn(placeOf(name), `${name} does not change how hosts are reached. Set it in the inventory.`);
      if (isCredential(name)) delete values[name];
    }
  }
  for (const warning of problems.warnings) log("warning", warning);
  problems.throwErrors();
  return all;
}

function readOne(text: string, problems: Problems): ExtraVariables {
  if (/^@./s.test(text)) {
    const documents = new Documents();
    const map = documents.read(resolveLocal(".", text.slice(1)), problems) ?? new Dict();
    return { values: recordOf(map), placeOf: (name) => documents.placeOf(map, name) };
  }
  const [, name, value] = /^([\p{ID_Start}_]\p{ID_Continue}*)=(.*)$/su.exec(text) ?? [];
  const map = name === undefined ? parseMap(text) : new Dict([[name, value]]);
  if (map) return { values: recordOf(map), placeOf: () => "-e" };
  throw new TmplError(
    ExitCode.usage,
    "-e takes NAME=VALUE, @FILE, or a map in JSON. A name has letters, digits and _.",
  );
}

function parseMap(text: string): Dict | undefined {
  try {
    const value = text.trimStart().startsWith("{") ? loadYaml(text).value : undefined;
    return value instanceof Dict ? value : undefined;
  } catch (error) {
    if (error instanceof YamlError) return undefined;
    throw error;
  }
}

function recordOf(map: Dict): Record<string, unknown> {
  return Object.fromEntries(map.entries().map(([name, value]) => [str(name), value]));
}
