import type { TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import type { Vault } from "../config/index.js";
import type { Rollout } from "../config/types.js";
import type { BytecodeCache } from "../jinja/index.js";
import type { DesiredEntry, DesiredFile, Service } from "../plan/types.js";

/** Runs a read-only POSIX sh script on the target and returns what it printed. Called only if a template needs to. */
export type Probe = (script: string) => Promise<string>;

/** The host to render for. */
export interface RenderTarget {
  /** Picks the YAML file, and gives `hostname` and `fqdn`. `localhost` and `local` stand for this machine's names. */
  name: string;
  /** Variables that beat the YAML file's, as the inventory's do. */
  vars: Record<string, unknown>;
  /** Where those of `vars` were set, if that is known. */
  originsOf?(name: string): Origin[];
  /** `vars` in code, which beat all that the repository sets. A later map beats an earlier one. */
  codeVars?: Record<string, unknown>[];
  /** From the command line, which beat all others. A later one beats an earlier one. */
  extraVars?: ExtraVariables[];
  /** Default: whether the name stands for this machine. */
  isThisMachine?: boolean;
  /** Names in `vars` and `codeVars` that hold a secret at some depth. A file that reads one is secret. */
  secretVars?: ReadonlySet<string>;
  /** The texts of those secrets. They are kept out of every message, and a file that holds one is secret. */
  secretValues?: readonly string[];
  /** The stack's secret of that name, for `secret()`, which falls back to `TMPL_SECRET_<NAME>`. */
  lookUpSecret?: (name: string) => string | undefined;
  probe: Probe;
  /** For the facts of another host in `hostvars`. */
  probeOf?(host: string): Probe;
  /** The absolute path of its inventory. */
  inventory?: string;
}

/** What one `-e` gives. */
export interface ExtraVariables {
  values: Record<string, unknown>;
  placeOf(name: string): string;
  /** Its mistakes, unless the dialect is Ansible's. */
  outsideDialect?: ReadonlySet<TmplError>;
}

/** One place that gives a variable a value. */
export interface Origin {
  /** `file:line`, perhaps with a column, or a word such as `code`. */
  place: string;
  value: unknown;
  secret?: boolean;
  /** Maps and lists of one group are merged, as those of text includes are. */
  group?: object;
}

/** A variable's value and its place, with any secret hidden. */
export interface ShownValue {
  place: string;
  /** Plain JSON. */
  value: unknown;
  /** As Python writes it. */
  text: string;
  secret?: boolean;
  /** It is a part of the value that won. */
  merged?: boolean;
  /** Why it is shown as it is written. */
  error?: string;
}

export interface VariableReport {
  name: string;
  /** It holds only inside this use of a role. */
  role?: { name: string; place: string };
  /** Absent if it is not set. */
  setting?: ShownValue;
  /** The strongest first. */
  beaten: ShownValue[];
}

export interface Explanation {
  configFile: string;
  variables: VariableReport[];
  /** Of all the variables that there are. */
  names: string[];
}

export interface RepositoryOptions {
  /** A YAML file, or a folder to choose one from. */
  config: string;
  baseDir?: string;
  /** Absolute or `~/…`. Default: `~`, or `~/.config` in mkdot's dialect. */
  output?: string;
  /** Keeps compiled templates between runs, except those of entries that are marked secret. */
  bytecodeCache?: BytecodeCache;
  /** Default: one with no password. */
  vault?: Vault;
  /** Receives warnings, and what templates `print`. */
  log: Log;
}

/** What a configuration declares for one host. */
export interface Declaration<Entry = DesiredEntry> {
  /** The YAML file that was chosen. */
  configFile: string;
  /** In the order of the YAML. A folder with a source comes before what is in it. */
  files: Entry[];
  services: Record<string, Service>;
  rollout?: Rollout;
  /**
   * Only from `list`, and never empty: `file:line:column` of each entry and include that it left out because only
   * rendering can decide it. `files` and `services` are then not all that the host has.
   */
  undecided?: string[];
}

/** An entry without a file's content. */
export type ListedEntry = Omit<DesiredFile, "content"> | Exclude<DesiredEntry, DesiredFile>;

/** A declaration, and what on this machine it was made from. */
export interface Provenance {
  declaration: Declaration;
  /** The folder of relative destinations. */
  output: string;
  /** The template or copied file of each path that has one. */
  sources: { source: string; path: string }[];
  /** Where the hidden files would go that wildcards pass over. */
  passedOver: string[];
  /** The YAML files and the libraries. */
  inputs: string[];
}

/** A configuration and its templates. YAML is parsed, and a template compiled, once for all hosts. */
export interface Repository {
  /** The entries that are literal, without their content: nothing renders or connects. */
  list(name: string): Promise<Declaration<ListedEntry>>;
  /** Rejects with one `TmplError` that holds every mistake. */
  render(target: RenderTarget): Promise<Declaration>;
  /** The variables of these names or, with none, all. No entry is read. */
  explain(target: RenderTarget, names: string[]): Promise<Explanation>;
  close(): Promise<void>;
}
