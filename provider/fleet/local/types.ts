import type { Vault } from "../../config/index.js";
import type { Dialect, JinjaSettings } from "../../config/types.js";
import type { Outcome } from "../../host/types.js";
import type { BytecodeCache } from "../../jinja/index.js";
import type { ExtraVariables } from "../../render/types.js";

/** What to render on this machine, and how to write it. */
export interface LocalRequest {
  /** Only `revertHere` can do without one. */
  config?: string;
  baseDir?: string;
  output?: string;
  /** The host to render as. Default: this machine. */
  name?: string;
  /** The dialect of a YAML file that shows none. */
  likelyDialect: Dialect;
  extraVars?: ExtraVariables[];
  vault?: Vault;
  /** Beats the top-level `jinja:` map. */
  jinja: JinjaSettings;
  bytecodeCache?: BytecodeCache;
  dryRun?: boolean;
  noBackup?: boolean;
  /** The journal's folder, as an absolute path. */
  journal?: string;
  /** Which of a file's settings are obeyed. */
  obey: { mode: boolean; owner: boolean; symlink: boolean };
  /** rsync's patterns for what is neither written nor removed in the output folder. */
  exclude?: string[];
  /** Removes what else the output folder holds, except the paths `keep`. */
  clear?: { keep: string[] };
  log(level: "debug" | "info" | "warning", message: string): void;
}

export interface LocalResult {
  output: string;
  outcome: Outcome;
}
