// Turns a rendered resource into the inputs that the engine stores.

import { plainJson, UNKNOWN } from "../common/index.js";
import type { Blueprint, DeclaredFile } from "../site/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import { storedConnection } from "./connections.js";
import { sealContent, storeContent } from "./content.js";
import { type InputFile, type Inputs, type Outputs, versionFor } from "./state.js";
import { sealStrings } from "./wire.js";

const CREDENTIALS = new Set(["password", "privateKey", "privateKeyPassword", "sudoPassword"]);

/** A resource's inputs, with every credential and secret sealed. Path, owner and mode stay visible. */
export function inputsOf(blueprint: Blueprint, stack: string, secrets: ReadonlySet<string> = new Set()): Inputs {
  const outputs = expectedOutputs(blueprint, stack);
  return plainJson({
    ...outputs,
    connection: sealConnection(outputs.connection, secrets),
    files: Object.fromEntries(blueprint.files.map((file) => [file.path, inputFileOf(file, secrets)])),
    services: sealStrings(outputs.services, (text) => secrets.has(text)),
    force: blueprint.force || undefined,
    repair: blueprint.repair || undefined,
  });
}

/** The outputs that a blueprint's resource has once it is applied. */
export function expectedOutputs({ type, host, connection, files, services }: Blueprint, stack: string): Outputs {
  const stored = files.map(({ path, content, ...settings }) => [path, { ...settings, sha256: content?.sha256 }]);
  return {
    version: versionFor(files),
    stack,
    host,
    connection,
    path: type === "FileSet" ? undefined : files[0]?.path,
    files: Object.fromEntries(stored),
    services: Object.keys(services).length === 0 ? undefined : services,
  };
}

export function sealConnection(
  connection: ConnectionOptions,
  secrets: ReadonlySet<string> = new Set(),
): ConnectionOptions {
  // A secret "user@host" has been taken apart by now.
  const isInSecret = (text: string): boolean => [...secrets].some((secret) => secret.includes(text));
  return sealStrings(connection, (text, key) => CREDENTIALS.has(key) || isInSecret(text));
}

function inputFileOf({ path: _path, content, ...settings }: DeclaredFile, secrets: ReadonlySet<string>): InputFile {
  const sealed = sealStrings(settings, (text, key) => key === "validate" && secrets.has(text));
  if (settings.kind) return sealed;
  if (content === undefined) return { ...sealed, sha256: UNKNOWN, text: UNKNOWN };
  const file = { ...sealed, ...storeContent(content) };
  return settings.secret ? sealContent(file) : file;
}

/**
 * A blueprint as the state and the journal keep it: its local paths start at `folder`, where the provider runs, and its
 * files say whether Pulumi is to retain them.
 */
export function forStorage<Resource extends Blueprint>(blueprint: Resource, folder: string, retain = false): Resource {
  const files = retain ? blueprint.files.map((file) => ({ ...file, retain })) : blueprint.files;
  return { ...blueprint, connection: storedConnection(blueprint.connection, folder), files };
}
