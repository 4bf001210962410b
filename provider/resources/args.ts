import type { Input } from "@pulumi/pulumi";
import type { Rollout } from "../config/types.js";
import type { ConnectionOptions, SshEndpoint } from "../transport/types.js";

/** An object each of whose fields may be an output. */
export type InputFields<Fields> = { [Key in keyof Fields]: Input<Fields[Key]> };

/** `"[user@]host[:port]"`, `"local"`, or `@pulumi/command`'s connection object with our additions. */
export type ConnectionArgs =
  string | (InputFields<Omit<ConnectionOptions, "proxy">> & { proxy?: Input<InputFields<SshEndpoint>> });

/** Template variables. An output may stand at any depth. */
export type Variables = Record<string, unknown>;

/** One file. It needs exactly one of `template`, `inline`, `content` and `source`. */
export interface FileContentArgs {
  /** The path of a Jinja2 template. What it includes is looked up from its folder. */
  template?: Input<string>;
  /** The text of a Jinja2 template. */
  inline?: Input<string>;
  /** Literal text. */
  content?: Input<string>;
  /** The path of a file to copy byte for byte. */
  source?: Input<string>;
  /** Variables for `template` or `inline`. A file that reads a secret one is secret. */
  vars?: Input<Variables>;
  /** A name or a numeric id. Default: an existing file keeps its own. */
  owner?: Input<string | number>;
  /** A name or a numeric id. Default: an existing file keeps its own. */
  group?: Input<string | number>;
  /** Anything chmod(1) takes. Default: an existing file's, else 0644; 0600 if secret, 0755 if the source is executable. */
  mode?: Input<string>;
  /** Where to make a link that points at the file: absolute or `~/…`. */
  symlink?: Input<string>;
  /** A command that must accept the new file, whose path stands for `%s`. */
  validate?: Input<string>;
  /** Write into the existing file, keeping its inode, as a bind mount needs. Default: replace it by a rename. */
  inPlace?: Input<boolean>;
  /** Write the file only if there is none. */
  createOnly?: Input<boolean>;
  /** What to do with a file that was edited by hand. Default: `overwrite`, which keeps the edit in the journal. */
  onDrift?: Input<"overwrite" | "fail">;
  /** What to do when the path is a symbolic link. Default: `error`. */
  onLink?: Input<"error" | "follow" | "replace">;
  /** Hide the content in diffs and encrypt it in the state. */
  secret?: Input<boolean>;
}

export interface FileArgs extends FileContentArgs {
  connection: Input<ConnectionArgs>;
  /** Absolute, or `~/…` for the home of the user on the host. A new path replaces the resource. */
  path: Input<string>;
  /** Take the path although another stack owns it. */
  force?: Input<boolean>;
}

type Ownership = Pick<FileContentArgs, "owner" | "group">;
type Alone = Pick<FileArgs, "connection" | "path" | "force">;

export interface FolderContentArgs extends Ownership {
  /** Anything chmod(1) takes. Default: an existing folder's, else 0755. */
  mode?: Input<string>;
  /** Remove whatever lies in it, at any depth, that no stack declares. It comes back when the folder is deleted. */
  purge?: Input<boolean>;
  /** Wildcards, relative to the folder, for what `purge` leaves. One with no slash matches a name at any depth. */
  keep?: Input<Input<string>[]>;
}

export interface LinkContentArgs extends Ownership {
  /** The target, as it is to be written into the link. */
  to: Input<string>;
  /** Let it displace a file. Default: it replaces only a link. */
  replace?: Input<boolean>;
}

export interface AbsentContentArgs {
  /** Remove a folder that is not empty. */
  recursive?: Input<boolean>;
}

export interface FolderArgs extends FolderContentArgs, Alone {}
export interface LinkArgs extends LinkContentArgs, Alone {}
export interface AbsentArgs extends AbsentContentArgs, Alone {}

/** One path of a `FileSet`: a file, unless it has a `kind`. */
export type EntryArgs =
  | FileContentArgs
  | (FolderContentArgs & { kind: "folder" })
  | (LinkContentArgs & { kind: "link" })
  | (AbsentContentArgs & { kind: "absent" });

export interface FileSetArgs {
  connection: Input<ConnectionArgs>;
  /** By path: absolute or `~/…`. Every one of them changes, or none does. */
  files: Input<Record<string, Input<EntryArgs>>>;
  /** Must accept the new files, once they are in place and before `reload`. */
  check?: Input<string>;
  /** Runs once, and only after a real change. */
  reload?: Input<string>;
  /** Must succeed after `reload`. It is retried until `healthTimeout`. */
  health?: Input<string>;
  /** Seconds, or a duration such as `"1m"`. */
  healthTimeout?: Input<number | string>;
  /** The host restores the files by itself unless a fresh login succeeds within this time: seconds, or `"30s"`. */
  confirm?: Input<number | string>;
  /** Take the paths although another stack owns them. */
  force?: Input<boolean>;
}

export interface HostArgs {
  /** Default: the inventory's, else SSH to the host's name. */
  connection?: Input<ConnectionArgs>;
  /** These beat every other variable. */
  vars?: Input<Variables>;
}

export interface FleetArgs {
  /** A YAML file in tmpl's or mkdot's format, or a folder from which each host's name picks one. */
  config: Input<string>;
  /** Where the templates are. Default: the YAML file's folder. */
  baseDir?: Input<string>;
  /** The folder of relative destinations. Default: the home of the user on the host; for mkdot, `~/.config`. */
  output?: Input<string>;
  /** Default: those of `inventory`, else the stack's name. A host that leaves the list has its files given back. */
  hosts?: Input<Input<string>[] | Record<string, Input<HostArgs>>>;
  /** An Ansible inventory: an INI or YAML file, or a folder of them. */
  inventory?: Input<string>;
  /** An Ansible pattern. Only the hosts that match it belong to this fleet. */
  limit?: Input<string>;
  /** An SSH configuration file to use instead of `~/.ssh/config`. */
  sshConfig?: Input<string>;
  /** Work as root (`true`) or as this user, through sudo. */
  sudo?: Input<boolean | string>;
  /** The journal's folder on the hosts: absolute or `~/…`. Default: `/var/lib/pulumi-tmpl` for root, else in the home. */
  journal?: Input<string>;
  /** Variables for every host. They beat those of the YAML file and of the inventory. */
  vars?: Input<Variables>;
  /** `host` makes one resource of all of a host's files, which is faster for a big fleet. Default: `file`. */
  resourcePer?: Input<"file" | "host">;
  /** The order in which hosts change. Default: the YAML file's `deploy.rollout`, else all at once. */
  rollout?: Input<InputFields<Rollout>>;
  /** Take paths although another stack owns them. */
  force?: Input<boolean>;
  /** Decrypts what Ansible Vault has encrypted. It is never stored. Default: the stack's secret `vaultPassword`. */
  vaultPassword?: Input<string>;
}
