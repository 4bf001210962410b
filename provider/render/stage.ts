// What an attempt at a host's templates is given.

import type { Vault } from "../config/index.js";
import type { Dialect } from "../config/types.js";
import type { Snippets, ValuePrograms } from "../jinja/index.js";
import type { Value } from "../python/index.js";
import type { HostFacts } from "./ansible/facts/index.js";
import type { BlockingTasks } from "./blocking/index.js";
import type { Answers, HostDetails } from "./host-globals.js";
import type { Library } from "./lib/types.js";
import type { Replay } from "./replay.js";
import type { Secrets } from "./secrets.js";
import type { Templates } from "./templates.js";
import type { RenderTarget } from "./types.js";

/** All that one host's templates are rendered with. */
export interface Stage extends HostDetails {
  dialect?: Dialect;
  target: RenderTarget;
  templates: Templates;
  libraries: Library[];
  /** Only in Ansible's dialect: where a value of the repository's YAML is written. */
  ansible?: { placeOf(container: Value, key: Value): string | undefined };
}

/** What outlasts an attempt. */
export interface Lasting {
  secrets: Secrets;
  vault: Vault;
  replay: Replay;
  tasks: BlockingTasks;
  resolved: Map<string, string>;
  answers: Answers;
  snippets: Snippets;
  programs: ValuePrograms;
  /** Ansible's, by host. */
  facts: Map<string, HostFacts>;
  templatesIn(baseDir: string, folders: string[], isExact: boolean): Templates;
}
