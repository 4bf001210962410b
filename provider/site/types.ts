import type { TmplError } from "../common/index.js";
import type { Vault } from "../config/index.js";
import type { Rollout } from "../config/types.js";
import type { Target } from "../inventory/types.js";
import type { Content, DesiredEntry, EntrySettings, Service } from "../plan/types.js";
import type { Declaration, ExtraVariables } from "../render/types.js";
import type { ConnectionOptions } from "../transport/types.js";

/** What a fleet is told, whether by `Fleet`'s arguments, a stack's configuration or flags. `FleetArgs` describes most. */
export interface Settings {
  config: string;
  baseDir?: string;
  output?: string;
  /** Stands for `output` where the host is this machine. */
  localOutput?: string;
  hosts?: string[] | Record<string, { connection?: unknown; vars?: Record<string, unknown> }>;
  inventory?: string;
  limit?: string;
  sshConfig?: string;
  sudo?: boolean | string;
  journal?: string;
  vars?: Record<string, unknown>;
  /** From the command line. They beat all others. */
  extraVars?: ExtraVariables[];
  resourcePer?: "file" | "host";
  /** Stands for the YAML file's, whole. */
  rollout?: Rollout;
  /** Beats `rollout` and the YAML file's, key by key. */
  rolloutOverrides?: Rollout;
  force?: boolean;
  /** Absent if there is no password. */
  vault?: Vault;
  secrets: Secrets;
}

/** The settings of one run, which beat those of its stacks. */
export type Overrides = Partial<Omit<Settings, "secrets" | "hosts" | "extraVars">> & {
  hosts?: string[];
  /** An encrypted file among them has to wait for the stack's password. */
  extraVars?(vault?: Vault): ExtraVariables[];
  /** Counts only if nothing names a `config`. */
  fallbackConfig?: string;
};

/** What a stack knows to be secret. */
export interface Secrets {
  values: ReadonlySet<string>;
  /** The keys of some `vars` under which there is a secret. */
  keysOf(vars: unknown): ReadonlySet<string>;
  lookUp(name: string): string | undefined;
}

/** A host, with the settings that it is rendered by. */
export interface SiteHost extends Target {
  settings: Settings;
}

/** A host and what is declared for it. */
export interface RenderedHost<Host extends SiteHost = SiteHost, File = DeclaredFile> {
  host: Host;
  declaration: Declaration<File>;
}

/** The same, or why the host's facts could not be had. */
export type Rendering<Host extends SiteHost> = RenderedHost<Host, DesiredEntry> | { host: Host; error: TmplError };

/** An entry of any kind. A file has no `content` while that is unknown, as in a preview. */
export type DeclaredFile = EntrySettings & { path: string; content?: Content };

/** One resource, rendered. */
export interface Blueprint {
  type: "File" | "FileSet" | "Folder" | "Link" | "Absent";
  host?: string;
  connection: ConnectionOptions;
  files: DeclaredFile[];
  services: Record<string, Service>;
  force?: boolean;
  repair?: boolean;
}

/** One resource of a fleet. An entry of any kind is a `File` there, so that a change of kind is an update. */
export interface Member extends Blueprint {
  type: "File" | "FileSet";
  name: string;
}
