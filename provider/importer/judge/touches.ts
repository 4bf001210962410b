// The paths that a task writes, alters or removes, whether it converts or not.

import { posix } from "node:path";
import { str, type Value } from "../../python/index.js";
import { type Entry, OWNERSHIP } from "../convert/attributes.js";
import type { Step } from "../model.js";
import { flagOf, isTemplated } from "../text/values.js";
import type { Definitions } from "./definitions.js";
import { spellingsOf } from "./spellings.js";

export interface Touch {
  path: string;
  /** `attributes` sets only those, and `tree` sets them at any depth. */
  act: "file" | "folder" | "link" | "absent" | "edit" | "attributes" | "tree";
  /** Beside those of the task. */
  when: string[];
  /** Owner, group and mode, where they are given. */
  attributes: Record<string, string>;
  onlyCreates: boolean;
  /** It is one file of a copied tree. */
  isHeld?: boolean;
}

const KINDS = ["file", "folder", "link", "absent"] as const;
const OF_STATE: Record<string, Touch["act"]> = { directory: "folder", link: "link", hard: "file", absent: "absent" };
const READERS =
  /^(?:stat|slurp|find|fetch|wait_for|debug|assert|set_fact|include_vars|acl|dpkg_divert|alternatives|mount)$/;

/** Files that modules edit without being told the path. */
const USUAL_FILES: Record<string, string> = {
  sysctl: "/etc/sysctl.conf",
  mount: "/etc/fstab",
  pam_limits: "/etc/security/limits.conf",
};

/** Commands that alter the paths which follow them. */
const ALTERING = /(?:\b(?:rm|mv|chmod|chown|chgrp|tee|truncate|sed +-\w*i)\b[^|;&\n]*|>>? *\S+)/g;

export function touchesOf(step: Step, entries: Entry[] | undefined, definitions: Definitions): Touch[] {
  const { args, freeForm } = step.task;
  const module = step.task.module.replace(/.*\./, "");
  const spell = (text: string): string[] => spellingsOf(text, step, definitions);
  const attributes = Object.fromEntries(
    OWNERSHIP.flatMap((key) =>
      args[key] === undefined || args[key] === null ? [] : [[key, attributeOf(key, args[key], spell)]],
    ),
  );
  const onlyCreates = module === "file" ? args.state === "touch" : flagOf(args.force) === false;
  const at = (text: string, act: Touch["act"], when: string[] = []): Touch[] =>
    spell(text).map((path) => ({ path: normal(path), act, when, attributes, onlyCreates }));
  if (/^(?:command|shell|raw)$/.test(module)) {
    const words = spell(str(args.cmd ?? freeForm ?? "")).flatMap((text) => text.match(ALTERING) ?? []);
    const paths = words.flatMap((text) => text.match(/(?<=^|[\s>"'])(?:\/|\{\{)(?:\{\{.*?\}\}|[^\s"'])*/g) ?? []);
    return paths.map((path) => ({ path: normal(path), act: "edit", when: [], attributes: {}, onlyCreates }));
  }
  const written = str(
    args.dest ??
      args.path ??
      args.destfile ??
      args.sysctl_file ??
      (/file$|^replace$/.test(module) ? args.name : undefined) ??
      "",
  );
  const isLink = module === "file" && args.src && flagOf(args.follow) !== false && Object.keys(attributes).length > 0;
  const target = isLink
    ? at(/^[/{]/.test(str(args.src)) ? str(args.src) : `${posix.dirname(written)}/${str(args.src)}`, "attributes")
    : [];
  if (entries) {
    const declared = entries.flatMap(({ keys, when }) =>
      KINDS.flatMap((kind) => (keys[kind] ? at(str(keys[kind]), kind, when) : [])),
    );
    const held = entries
      .flatMap(({ holds = [] }) => holds.flatMap((path) => at(path, "file")))
      .map((touch) => ({ ...touch, isHeld: true }));
    return [...declared, ...held, ...target];
  }
  if (module === "mount" || (!written && Object.hasOwn(USUAL_FILES, module))) return at(USUAL_FILES[module], "edit");
  if (!written || READERS.test(module) || step.task.keys.delegate_to) return [];
  if (/^(?:template|copy|get_url|assemble)$/.test(module)) return at(written, "file");
  if (module !== "file") return at(written, /^(?:unarchive|git|synchronize)$/.test(module) ? "folder" : "edit");
  if (args.recurse && flagOf(args.recurse) !== false) return at(written, "tree");
  return [
    ...at(written, isTemplated(args.state) ? "edit" : (OF_STATE[str(args.state ?? "")] ?? "attributes")),
    ...target,
  ];
}

export function normal(path: string): string {
  return posix.normalize(path).replace(/(?<=.)\/$/, "");
}

function attributeOf(key: string, value: Value, spell: (text: string) => string[]): string {
  const text = key === "mode" && typeof value === "number" ? value.toString(8) : spell(str(value)).join();
  return text.replace(/^0+(?=\d)/, "");
}
