/** How to reach one SSH server. The first ten fields are those of `@pulumi/command`. */
export interface SshEndpoint {
  /** The name or address to give SSH. An alias of the SSH configuration works. */
  host: string;
  /** Default: the SSH configuration's, else 22. */
  port?: number;
  /** Default: the SSH configuration's, else the local user. */
  user?: string;
  password?: string;
  /** The text of a private key. */
  privateKey?: string;
  /** The passphrase of `privateKey` or `identityFile`. */
  privateKeyPassword?: string;
  /** Default: the SSH configuration's `IdentityAgent`, else `SSH_AUTH_SOCK`. */
  agentSocketPath?: string;
  /** How many failed dials to accept from a host that is still booting; -1 for no limit. */
  dialErrorLimit?: number;
  /** Seconds to wait for each dial. */
  perDialTimeout?: number;
  /** The host's public key, as in `ssh_host_ed25519_key.pub`. Default: look in known_hosts. */
  hostKey?: string;
  /** The path of a private key, tried before any other. */
  identityFile?: string;
}

export interface ConnectionOptions extends SshEndpoint {
  /** A jump host. Default: the SSH configuration's `ProxyJump`. */
  proxy?: SshEndpoint;
  /** An SSH configuration file to use instead of `~/.ssh/config`, as with `ssh -F`. */
  sshConfig?: string;
  /** `accept-new` records an unknown host's key; a changed key is always refused. Default: `strict`. */
  hostKeyPolicy?: "strict" | "accept-new";
  /** Work as root (`true`) or as this user, through sudo. */
  sudo?: boolean | string;
  sudoPassword?: string;
  /** The program for `sudo`. doas must need no password. Default: sudo, or doas on a host that has only that. */
  sudoMethod?: "sudo" | "doas";
  /** The journal's folder on the host: absolute or `~/…`. Default: `/var/lib/pulumi-tmpl` for root, else in the home. */
  journal?: string;
}

/** `"[user@]host[:port]"`, `"local"` for this machine, or the full form. */
export type Connection = string | ConnectionOptions;

export interface RunOptions {
  /** The script's standard input, byte for byte, pulled with back-pressure. Default: empty. */
  input?: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Give up after this long with no byte moving in either direction. */
  idleTimeoutMs?: number;
  /** Log in anew for this script alone, to prove that logins still work. */
  freshLogin?: boolean;
}

export interface RunResult {
  /** What the script printed, without anything from the login shell or sudo. */
  stdout: Buffer;
  stderr: string;
  exitCode: number;
}

/** Runs POSIX sh somewhere. */
export interface Transport {
  /** Where the connection wants the host's journal: absolute or `~/…`. Default: the host decides. */
  readonly journal?: string;
  /**
   * Runs a script, which does nothing if it arrives cut short. Resolves only if the script's end was seen;
   * otherwise rejects with a `TmplError` that names the host. The script runs in a subshell, so `$$` is the
   * shell that waits for it. It starts with SIGPIPE caught, and outlives a connection that drops.
   */
  run(script: string, options?: RunOptions): Promise<RunResult>;
  close(): Promise<void>;
}
