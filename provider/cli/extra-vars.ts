// Reads what `-e` gives. No message quotes it, since it may be a password.

import { ExitCode, remember, resolveLocal, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { Documents, Problems, readText, restoreJsonNumbers, VAULT_HEADER, type Vault } from "../config/index.js";
import { isConnectionVariable, isCredential } from "../inventory/index.js";
import { Dict, loadYaml, str, YamlError } from "../python/index.js";
import type { ExtraVariables } from "../render/types.js";

/** One `-e`. A file is read at once, since it may be a pipe. */
interface Given {
  argument: string;
  file?: { path: string; text: string };
}

/**
 * Throws the mistakes of all of them together. What is encrypted is looked at only by the function that it returns,
 * since the password may be a stack's.
 */
export function readExtraVariables(args: string[], log: Log): (vault?: Vault) => ExtraVariables[] {
  const problems = new Problems();
  const given = args.flatMap((argument) => problems.attempt(() => fetchFile(argument)) ?? []);
  const isOpen = ({ file }: Given): boolean => !file?.text.includes(VAULT_HEADER);
  const open = readAll(given.filter(isOpen), undefined, problems, log);
  const byVault = new Map<Vault | undefined, ExtraVariables[]>();
  return (vault) =>
    remember(byVault, vault, () => {
      const waiting = readAll(
        given.filter((one) => !isOpen(one)),
        vault,
        new Problems(),
        log,
      );
      return given.flatMap((one) => open.get(one) ?? waiting.get(one) ?? []);
    });
}

function fetchFile(argument: string): Given {
  if (!/^@./s.test(argument)) return { argument };
  const path = resolveLocal(".", argument.slice(1));
  return { argument, file: { path, text: readText(path) } };
}

function readAll(given: Given[], vault: Vault | undefined, problems: Problems, log: Log): Map<Given, ExtraVariables> {
  const all = new Map<Given, ExtraVariables>();
  for (const one of given) problems.attempt(() => all.set(one, readOne(one, vault, problems)));
  for (const { values, placeOf } of all.values()) {
    for (const name of Object.keys(values).filter((one) => isConnectionVariable(one) || isCredential(one))) {
      problems.warn(placeOf(name), `${name} does not change how hosts are reached. Set it in the inventory.`);
      if (isCredential(name)) delete values[name];
    }
  }
  for (const warning of problems.warnings) log("warning", warning);
  problems.throwErrors();
  return all;
}

function readOne({ argument: text, file }: Given, vault: Vault | undefined, problems: Problems): ExtraVariables {
  if (file) {
    const documents = new Documents(vault);
    const map = documents.read(file.path, problems, { text: file.text, onlyVariables: true }) ?? new Dict();
    const { outsideDialect } = problems;
    return { values: recordOf(map), placeOf: (name) => documents.placeOf(map, name), outsideDialect };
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
  if (!text.trimStart().startsWith("{")) return undefined;
  try {
    const yaml = loadYaml(text);
    restoreJsonNumbers(yaml, text);
    return yaml.value instanceof Dict ? yaml.value : undefined;
  } catch (error) {
    if (error instanceof YamlError) return undefined;
    throw error;
  }
}

function recordOf(map: Dict): Record<string, unknown> {
  return Object.fromEntries(map.entries().map(([name, value]) => [str(name), value]));
}
