import type { DesiredFile, Service } from "../plan/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import { sealContent, storeContent } from "./content.js";
import { type InputFile, type Inputs, type Outputs, outputsOf, plainJson, STATE_VERSION } from "./state.js";
import { sealStrings, UNKNOWN, unseal } from "./wire.js";

/** A desired file whose content may be unknown, as in a preview. */
export type DeclaredFile = Omit<DesiredFile, "content"> & Partial<Pick<DesiredFile, "content">>;

/** One `File` or `FileSet`, rendered. */
export interface Blueprint {
  type: "File" | "FileSet";
  host?: string;
  connection: ConnectionOptions;
  files: DeclaredFile[];
  services: Record<string, Service>;
  force?: boolean;
  repair?: boolean;
}

const CREDENTIALS = new Set(["password", "privateKey", "privateKeyPassword", "sudoPassword"]);

/** A resource's inputs, with every credential and secret sealed. Path, owner and mode stay visible. */
export function inputsOf(blueprint: Blueprint, stack: string, secrets: ReadonlySet<string> = new Set()): Inputs {
  const { type, host, connection, files, services, force, repair } = blueprint;
  return plainJson({
    version: STATE_VERSION,
    stack,
    host,
    connection: sealConnection(connection, secrets),
    path: type === "File" ? files[0]?.path : undefined,
    files: Object.fromEntries(files.map((file) => [file.path, inputFileOf(file, secrets)])),
    services: Object.keys(services).length === 0 ? undefined : sealStrings(services, (text) => secrets.has(text)),
    force: force || undefined,
    repair: repair || undefined,
  });
}

/** The outputs that a blueprint's resource has once it is applied. */
export function expectedOutputs({ files, ...blueprint }: Blueprint, stack: string): Outputs {
  const inputs = unseal(inputsOf({ ...blueprint, files: files.map(({ content: _content, ...file }) => file) }, stack));
  for (const { path, content } of files) inputs.files[path].sha256 = content?.sha256 ?? UNKNOWN;
  return outputsOf(inputs);
}

export function sealConnection(connection: ConnectionOptions, secrets?: ReadonlySet<string>): ConnectionOptions {
  return sealStrings(connection, (text, key) => CREDENTIALS.has(key) || (secrets?.has(text) ?? false));
}

function inputFileOf({ path: _path, content, ...settings }: DeclaredFile, secrets: ReadonlySet<string>): InputFile {
  const sealed = sealStrings(settings, (text, key) => key === "validate" && secrets.has(text));
  if (content === undefined) return { ...sealed, sha256: UNKNOWN, text: UNKNOWN };
  const file = { ...sealed, ...storeContent(content) };
  return settings.secret ? sealContent(file) : file;
}
