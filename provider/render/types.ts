import type { Log } from "../common/types.js";
import type { Rollout } from "../config/types.js";
import type { BytecodeCache } from "../jinja/index.js";
import type { DesiredFile, Service } from "../plan/types.js";

/** Runs a read-only POSIX sh script on the target and returns what it printed. Called only if a template needs to. */
export type Probe = (script: string) => Promise<string>;

/** The host to render for. */
export interface RenderTarget {
  /** Picks the YAML file, and gives `hostname` and `fqdn`. `localhost` and `local` stand for this machine's names. */
  name: string;
  /** Variables that beat the YAML file's. */
  vars: Record<string, unknown>;
  /** Names in `vars` that hold a secret at some depth. A file that reads one is secret. */
  secretVars?: ReadonlySet<string>;
  /** The texts of those secrets. They are kept out of every message, and a file that holds one is secret. */
  secretValues?: readonly string[];
  /** The stack's secret of that name, for `secret()`, which falls back to `TMPL_SECRET_<NAME>`. */
  lookUpSecret?: (name: string) => string | undefined;
  probe: Probe;
}

export interface RepositoryOptions {
  /** A YAML file, or a folder to choose one from. */
  config: string;
  baseDir?: string;
  /** Absolute or `~/…`. Default: `~`, or `~/.config` in mkdot's dialect. */
  output?: string;
  /** Keeps compiled templates between runs, except those of entries that are marked secret. */
  bytecodeCache?: BytecodeCache;
  /** Receives warnings, and what templates `print`. */
  log: Log;
}

/** What a configuration declares for one host. */
export interface Declaration<File> {
  /** The YAML file that was chosen. */
  configFile: string;
  files: File[];
  services: Record<string, Service>;
  rollout?: Rollout;
}

/** A configuration and its templates. YAML is parsed, and a template compiled, once for all hosts. */
export interface Repository {
  /** The files without their content: nothing renders or connects. */
  list(name: string): Promise<Declaration<Omit<DesiredFile, "content">>>;
  /** Rejects with one `TmplError` that holds every mistake. */
  render(target: RenderTarget): Promise<Declaration<DesiredFile>>;
  close(): Promise<void>;
}
