import type { ConnectionOptions } from "../transport/types.js";

/** One host of a fleet. */
export interface Target {
  /** Picks the YAML file, and names the host's stack and resources. */
  name: string;
  connection: ConnectionOptions;
  /** The texts in `connection` that come from a vault, and so are encrypted in the state. */
  vaulted?: string[];
  /** Template variables that beat the YAML file's: plain JavaScript values, or those of the template engine. */
  vars: Record<string, unknown>;
  /** Where the inventory sets a variable, the strongest first. One that we make has the place `built in`, and no value. */
  originsOf?(name: string): { place: string; value: unknown }[];
}
