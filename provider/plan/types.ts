/** The bytes of a file: in memory, or in a local file that is streamed when needed. */
export type Content =
  | { kind: "bytes"; sha256: string; size: number; bytes: Buffer }
  | { kind: "source"; sha256: string; size: number; path: string };

/** Everything declared about a file apart from its path and content. Plain JSON. */
export interface FileSettings {
  /** A name or a numeric id. */
  owner?: string;
  group?: string;
  /** chown's `user:`: the group is the owner's login group. */
  loginGroup?: boolean;
  /** Anything chmod(1) takes. */
  mode?: string;
  /** The source is executable, so a new file with no mode is too. */
  executable?: boolean;
  /** Where to make a link to the file: absolute or `~/…`. */
  symlink?: string;
  /** A command that must accept the staged file, whose path stands for `%s`. */
  validate?: string;
  inPlace?: boolean;
  createOnly?: boolean;
  onDrift?: "overwrite" | "fail";
  onLink?: "error" | "follow" | "replace";
  secret?: boolean;
  /** The name of the service that it belongs to. */
  service?: string;
  /** Its resource is one that Pulumi drops without deleting it, so a path that the state lacks is no leftover. */
  retain?: boolean;
}

/** What rendering says a path should be. */
export interface DesiredFile extends FileSettings {
  kind?: undefined;
  /** Absolute, or `~/…` for the target user's home. */
  path: string;
  content: Content;
}

type Owned = Pick<FileSettings, "owner" | "group" | "loginGroup">;

/** What every kind of entry has. */
interface EntryBase extends Pick<FileSettings, "service" | "retain"> {
  /** Absolute, or `~/…` for the target user's home. */
  path: string;
}

/** What an entry has that removes all that is below it. */
interface Sweeping {
  /** The repository's folder, if this path holds it. A host that has that folder too refuses the entry. */
  repository?: string;
}

export interface DesiredFolder extends EntryBase, Sweeping, Owned, Pick<FileSettings, "mode"> {
  kind: "folder";
  /** Remove whatever lies in it, at any depth, that no stack declares. */
  purge?: boolean;
  /** Wildcards, relative to the folder, for what `purge` leaves. One with no slash matches a name at any depth. */
  keep?: string[];
}

export interface DesiredLink extends EntryBase, Owned {
  kind: "link";
  /** The target, as it is written into the link. */
  to: string;
  /** It may displace a file. */
  replace?: boolean;
}

export interface DesiredAbsence extends EntryBase, Sweeping {
  kind: "absent";
  /** A folder goes even if it is not empty. */
  recursive?: boolean;
}

/** What a path should be. Only a file has no `kind`. */
export type DesiredEntry = DesiredFile | DesiredFolder | DesiredLink | DesiredAbsence;

/** An entry of any kind as the state and the journal store it, without its path and content. Plain JSON. */
export interface EntrySettings
  extends FileSettings,
    Pick<DesiredFolder, "purge" | "keep" | "repository">,
    Partial<Pick<DesiredLink, "to" | "replace">>,
    Pick<DesiredAbsence, "recursive"> {
  kind?: DesiredEntry["kind"];
}

/** The commands of files that succeed or fail together. Plain JSON. */
export interface Service {
  check?: string;
  reload?: string;
  health?: string;
  /** Seconds for which `health` is retried. */
  healthTimeout?: number;
  /** Seconds after which the host restores by itself, unless a fresh login has confirmed. */
  confirm?: number;
}

/** Whose runs and files: one host, by the name it has there, of one stack. */
export interface Scope {
  /** `project/stack`. */
  stack: string;
  host: string;
}

/** Who owns a path. `resource` is the id of one instance of a resource, so a replacement has another. */
export interface Claim extends Scope {
  resource: string;
}

/** A resource that holds a location, and the path by which it declared it. */
export interface Holder extends Claim {
  path: string;
}

/** What a request knows of the rest of its stack. */
export interface Company {
  /** Names that the stack had earlier, under which its paths may still be recorded. */
  formerStacks?: string[];
  /** What another host of the stack declares at a path now: as from `wishesOf`, or `null` for nothing. Else unknown. */
  wishOf?(holder: Holder): string | null | undefined;
  /** What all the resources on this host declare, by path, as from `wishesOf`. */
  neighbours?: ReadonlyMap<string, string>;
}

/** What a path holds, or will hold. */
export type PathState =
  | { kind: "absent" }
  | {
      kind: "file";
      sha256: string;
      size: number;
      /** Names where the host has them, else numeric ids. */
      owner: string;
      group: string;
      mode: number;
      /** Present where it was asked for, for text of at most 64 KiB. */
      text?: string;
    }
  /** A link has an owner here only where that is declared, or changes. */
  | { kind: "link"; target: string; owner?: string; group?: string }
  | { kind: "folder"; owner: string; group: string; mode: number }
  | { kind: "other"; description: string };

/** One row of a plan. A file's `symlink` has a row of its own. */
export interface Change {
  /** As declared: absolute or `~/…`. */
  path: string;
  /** Where the path really is, if links lead it elsewhere. */
  location?: string;
  /** Of a path that goes, or comes back, because of a `purge` or an `absent` above it: that entry's path. */
  partOf?: string;
  /** `restore` gives a path back as we found it. */
  action: "none" | "create" | "update" | "remove" | "restore";
  before: PathState;
  after: PathState;
  /** The path is not what we last wrote there. */
  drift: boolean;
  /** The path exists and is not ours yet. */
  takeover: boolean;
  /** Either side is secret: show neither text nor digest. */
  secret: boolean;
  service?: string;
  warnings: string[];
  /** Equal for two rows just if they are one file, by whatever address, user and path. Holds only for a moment. */
  place?: string;
}

/** One run, as a host's journal remembers it. */
export interface RunRecord {
  /** Ids sort by the clocks of the machines that started the runs, which may be wrong. */
  id: string;
  kind: "up" | "render" | "destroy" | "rollback";
  /** ISO 8601. */
  time: string;
  /** An `open` run has a transaction that has not ended. */
  status: "applied" | "failed" | "undone" | "open";
  paths: { path: string; action: Change["action"] }[];
}
