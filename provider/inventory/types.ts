import type { Value } from "../python/index.js";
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
  /** How to reach any host of the same inventory, whose facts a template may read. */
  connectionOf?(host: string): Promise<ConnectionOptions>;
}

/** The configuration that the hosts get. In Ansible's dialect it stands for a playbook. */
export interface Playbook {
  /** It may have `group_vars/` and `host_vars/` of its own. */
  folder: string;
  /** This reads YAML, so it is asked only if the answer matters. */
  isInDialect(host: string): boolean;
  /** The value of a variable that is a template, in a host's scope. */
  evaluate(target: Pick<Target, "name" | "vars" | "originsOf">, name: string): Promise<Value>;
}
