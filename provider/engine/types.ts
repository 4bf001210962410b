import type { Outputs } from "../resources/index.js";

/** Where the caller wants the state. What it leaves open is found from the current folder and the environment. */
export interface ProjectChoice {
  /** The folder of an embedded project. With it, a project around us is ignored. */
  state?: string;
  backend?: string;
  project?: string;
}

/** The Pulumi project whose stacks a command uses. */
export interface Project {
  name: string;
  /** Where the engine runs: it holds Pulumi.yaml and the stacks' configuration files. */
  folder: string;
  backend: string;
  /** We made the project, so its stacks hold only our resources. */
  embedded: boolean;
  /** The backend is in the embedded project's folder too. */
  selfContained: boolean;
  /** The user's project that we are inside, if its configuration counts. */
  settingsFolder?: string;
}

/** A resource in Pulumi's deployment format. */
export interface StoredResource {
  urn: string;
  type: string;
  custom?: boolean;
  id?: string;
  parent?: string;
  provider?: string;
  inputs?: object;
  outputs?: object;
  /** It was replaced, and waits to be deleted. */
  delete?: boolean;
  initErrors?: string[];
}

export interface Deployment {
  resources?: StoredResource[];
  secrets_providers?: object;
  pending_operations?: unknown[];
}

/** One of our `File`s or `FileSet`s. */
export interface Recorded {
  urn: string;
  name: string;
  id: string;
  outputs: Outputs;
  /** Its last operation did not end well. */
  unsettled: boolean;
}

export interface StackState {
  exists: boolean;
  resources: StoredResource[];
  recorded: Recorded[];
}

/** What the provider is told for one run. */
export interface Instructions {
  run: string;
  /** Hosts to drop from the state if they cannot be reached. */
  forget?: string[];
}

/** A stack's configuration, by each value's full name. */
export type ConfigValues = Record<string, { value: unknown; secret?: boolean }>;
