import { ExitCode, plainJson, TmplError } from "../common/index.js";
import { pathsOfEntry, wishesOf } from "../plan/index.js";
import type { Claim, EntrySettings, Service } from "../plan/types.js";
import type { ConnectionOptions } from "../transport/types.js";

/** The newest format of what a resource stores. docs/state.md describes them. */
const NEWEST_VERSION = 2;

/**
 * The serialised provider. Refresh and destroy run the copy in the state, so these bytes never change, and all they
 * do is load the installed package. Pulumi's closure serialiser would give other bytes with other SDK versions.
 */
export const PROVIDER_STUB =
  'exports.handler = () => require("module").createRequire(process.cwd() + "/")("pulumi-tmpl/provider").provider;';

export const ResourceType = {
  File: "pulumi-nodejs:dynamic/tmpl:File",
  FileSet: "pulumi-nodejs:dynamic/tmpl:FileSet",
  Folder: "pulumi-nodejs:dynamic/tmpl:Folder",
  Link: "pulumi-nodejs:dynamic/tmpl:Link",
  Absent: "pulumi-nodejs:dynamic/tmpl:Absent",
  Fleet: "tmpl:index:Fleet",
} as const;

/** Whether a resource of that type is the dynamic provider's. */
export function isManaged(type: string): boolean {
  return type !== ResourceType.Fleet && Object.values<string>(ResourceType).includes(type);
}

/** A resource has the oldest format that can hold it, so that one of files alone stays readable by every release. */
export function versionFor(entries: EntrySettings[]): number {
  return entries.some(({ kind }) => kind !== undefined) ? 2 : 1;
}

/** An entry of any kind. */
export interface StoredFile extends EntrySettings {
  /** Of a file. */
  sha256?: string;
  /** Set by a refresh: how the path differs from what we last wrote. */
  drift?: string;
}

/** The content is either `text`, which Pulumi's diff shows, or the local file `source`, which `check` takes out. */
export interface InputFile extends StoredFile {
  text?: string;
  source?: string;
}

/** The outputs of a resource. */
export interface Outputs<File = StoredFile> {
  version: number;
  /** `project/stack`. */
  stack: string;
  /** The host's name in a fleet. Elsewhere the connection names it. */
  host?: string;
  connection: ConnectionOptions;
  /** All but a `FileSet` have the path of their only entry here. */
  path?: string;
  files: Record<string, File>;
  services?: Record<string, Service>;
  /** The user that the host said we were, where the connection leaves that to the SSH configuration. No input. */
  account?: string;
  /** The host was lost while it was created, so no journal may ever have had it. No input. */
  tentative?: boolean;
}

/** The inputs: the outputs with content, and the instructions for one update. */
export interface Inputs extends Outputs<InputFile> {
  force?: boolean;
  /** Update though nothing is declared differently, because the host does not match. */
  repair?: boolean;
  /** Paths that other resources declare. `check` narrows them to those that are moving out of this one. */
  keep?: string[];
  /** Outside a fleet: the folders declared above its paths, and what is declared in its own. `check` takes it out. */
  neighbours?: [path: string, wish: string][];
  /** A fleet's `Briefing` as JSON, on its first resource. `check` takes it out. */
  briefing?: string;
}

export function outputsOf({ stack, host, connection, path, files, services }: Inputs): Outputs {
  const stored = Object.entries(files).map(([name, { text: _text, source: _source, ...file }]) => [name, file]);
  const version = versionFor(Object.values(files));
  return plainJson({ version, stack, host, connection, path, files: Object.fromEntries(stored), services });
}

/** The paths of a resource's files and links. */
export function pathsOf({ files }: Pick<Outputs, "files">): string[] {
  return Object.entries(files).flatMap(([path, file]) => pathsOfEntry({ ...file, path }));
}

/** What a resource declares at each of those paths. */
export function wishesIn({ files }: Pick<Outputs, "files">): [path: string, wish: string][] {
  return Object.entries(files).flatMap(([path, file]) => wishesOf({ ...file, path }, file.sha256));
}

export function claimOf(id: string, state: Outputs): Claim {
  return { stack: state.stack, host: hostNameOf(state), resource: id };
}

export function hostNameOf(state: Pick<Outputs, "host" | "connection">): string {
  return state.host ?? state.connection.host;
}

export function requireKnownVersion({ version }: Outputs): void {
  if (version >= 1 && version <= NEWEST_VERSION) return;
  throw new TmplError(
    ExitCode.engine,
    `This stack's state has format ${version}, and this pulumi-tmpl reads none above ${NEWEST_VERSION}. Upgrade pulumi-tmpl.`,
  );
}
