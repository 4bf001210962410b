import type { Outputs } from "../resources/index.js";

/** Where the caller wants the state. What it leaves open is found from the current folder and the environment. */
export interface ProjectChoice {
  /** The folder of an embedded project. With it, a project around us is ignored. */
  state?: string;
  backend?: string;
  project?: string;
}

/** What a project's own file says of its name and its folders. */
export interface ProjectLayout {
  name: string;
  /** Pulumi.yaml, or another of its spellings. */
  file: string;
  /** Where the engine runs: it holds that file. */
  folder: string;
  /** Where the program and the provider run, and so where relative settings start: the folder of `main`. */
  programFolder: string;
  /** Holds the stacks' configuration files. */
  stackFolder: string;
}

/** The Pulumi project whose stacks a command uses. */
export interface Project extends ProjectLayout {
  backend: string;
  /** We made the project, so its stacks hold only our resources. */
  embedded: boolean;
  /** The backend is in the embedded project's folder too. */
  selfContained: boolean;
  /** The user's project that an embedded one is inside, which has no backend. Its configuration counts. */
  around?: ProjectLayout & {
    /** We deploy that project's own `config`, so its stacks' files count as well. */
    isDeployed: boolean;
  };
}

/** Where a command of the engine runs, and on which backend. */
export interface Place {
  folder: string;
  environment: Record<string, string>;
}

/** What encrypts a stack's secrets, as its configuration file spells it. Empty if the backend keeps the key. */
export interface StackKey {
  encryptionsalt?: string;
  secretsprovider?: string;
  encryptedkey?: string;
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
  secrets_providers?: { type: string; state?: { salt?: string; url?: string; encryptedkey?: string } };
  pending_operations?: unknown[];
}

/** One of our `File`s or `FileSet`s. */
export interface Recorded {
  urn: string;
  name: string;
  id: string;
  outputs: Outputs;
  /** Another has taken its place, and it waits to be deleted. */
  replaced: boolean;
  /** Its last operation did not end well. */
  unsettled: boolean;
}

export interface StackState {
  exists: boolean;
  resources: StoredResource[];
  recorded: Recorded[];
  /** Absent until the stack has one. */
  key?: StackKey;
}

/** What the provider is told for one run. */
export interface Instructions {
  run: string;
}

/** A stack's configuration, by each value's full name, as the text that a program gets. */
export type ConfigValues = Record<string, { value: string; secret?: boolean }>;
