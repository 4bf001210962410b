import type { ConnectionOptions } from "../transport/types.js";

/** One host of a fleet. */
export interface Target {
  /** Picks the YAML file, and names the host's stack and resources. */
  name: string;
  connection: ConnectionOptions;
  /** Template variables that beat the YAML file's: plain JavaScript values, or those of the template engine. */
  vars: Record<string, unknown>;
}

/** The order in which hosts are changed. A failed wave stops the later ones. */
export interface Rollout {
  /** How many hosts go first, alone: a count, or a share such as `"10%"`. */
  canary?: number | string;
  /** How many go in each later wave. Default: all the rest. */
  batch?: number | string;
}
