// Hosts that are imitated by their files. After a change here, run record.ts.
import { MACHINES } from "./machines.js";
import { SETTINGS } from "./settings.js";
import { SYSTEMS } from "./systems.js";

export interface Imitation {
  files: Record<string, string>;
  /** Runs once the files are written. */
  script?: string;
  /** The names that are compared. */
  facts: RegExp;
  /** Those that Ansible has, and we make an error. */
  refused?: string[];
}

/** The three lists bear on different facts, so one host stands for an item of each. */
export const HOSTS: Record<string, Imitation> = {};

const lists = [SYSTEMS, MACHINES, SETTINGS].map((list) => Object.entries(list));
for (let index = 0; lists.some((list) => index < list.length); index++) {
  const items = lists.flatMap((list) => list.slice(index, index + 1));
  const parts = items.map(([, part]) => part);
  HOSTS[items.map(([name]) => name).join("; ")] = {
    files: Object.assign({}, ...parts.map(({ files }) => files)),
    script: parts.map(({ script }) => script ?? "").join("\n"),
    facts: new RegExp(parts.map(({ facts }) => facts.source).join("|")),
    refused: parts.flatMap(({ refused }) => refused ?? []).sort(),
  };
}
