// The arguments that `template`, `copy` and `file` have in common.

import { isMode } from "../../plan/index.js";
import { str, type Value } from "../../python/index.js";
import { type Keys, type Step, stay } from "../model.js";
import { piecesOf, toOperand } from "../text/expressions.js";
import { shellWord, splitWords } from "../text/shell.js";
import { dictOf, flagOf, isTemplated, Tagged } from "../text/values.js";

/** An entry without its task's `when`, `loop`, `vars` and `service`. */
export interface Entry {
  keys: Partial<Keys>;
  /** Conditions of its own. */
  when?: string[];
  /** It is for one item of the task's loop, and has no loop itself. */
  isUnrolled?: boolean;
  /** The files of a folder's tree. */
  holds?: string[];
}

/** What is known of the task's surroundings. */
export interface Survey {
  /** The roles and the playbook's folder, in which a source may lie. */
  folders: string[];
  spellings(text: string): string[];
  isFolder(path: string): boolean;
}

export const OWNERSHIP = ["owner", "group", "mode"];

/** The arguments that are given, none of which may be unknown. */
export function argumentsOf({ task }: Step, known: string[]): Partial<Keys> {
  const given = Object.entries(task.args).filter(([, value]) => value !== null && value !== "{{ omit }}");
  const [other] = given.find(([key]) => !known.includes(key) && !OWNERSHIP.includes(key)) ?? [];
  if (other) stay(`its ${other} has no equal here`);
  if (task.freeForm) stay("its arguments are not all key=value");
  return Object.fromEntries(given);
}

export function pathOf(value: Value | undefined): string {
  if (typeof value !== "string" || value === "") return stay("it has no path that is plain text");
  const literal = withoutExpressions(value);
  if (/\$[\w{]/.test(literal)) stay("its path has a variable of the host's environment");
  if (/^~[^/]/.test(value)) stay("its path starts at a user's home, which only the host knows");
  if (!/^[/~{]/.test(value)) stay("its path is relative to wherever Ansible runs on the host");
  return value;
}

/** For Ansible a number is the mode's value, and here literal digits are octal. */
export function modeOf(mode: Value | undefined): Value | undefined {
  if (mode === undefined || isTemplated(mode)) return mode;
  const text = typeof mode === "number" ? mode.toString(8).padStart(4, "0") : str(mode).replace(/^0o/, "0");
  if (/(?:^|,)(?:=|\+[^,]*w)/.test(text)) stay(`its mode ${text} depends on the host's umask`);
  return isMode(text) ? text : stay(`its mode ${text} has no equal here`);
}

export function ownerOf(args: Partial<Keys>): Value | undefined {
  const [user, group] = [args.owner, args.group].map((name) => (name === "" ? undefined : name));
  if (user === undefined && group === undefined) return undefined;
  if ([user, group].some((name) => isTemplated(name) || name instanceof Tagged)) return dictOf({ user, group });
  return str(user ?? "") + (group === undefined ? "" : `:${str(group)}`);
}

/** A key that is `true` where the argument is `wanted`, and otherwise absent. Ansible's default is the opposite. */
export function flagIf(value: Value | undefined, wanted: boolean): Value | undefined {
  if (value === undefined) return undefined;
  if (!isTemplated(value)) return (flagOf(value) ?? stay(`${str(value)} is no boolean`)) === wanted || undefined;
  const operand = toOperand(value);
  if (!/\bomit\b/.test(operand)) return `{{ ${wanted ? "" : "not "}${operand} | bool }}`;
  // What is omitted counts as undefined.
  return `{{ ${wanted ? "" : "not "}${operand} | default(${!wanted}) | bool }}`;
}

/** Ansible gives it to no shell. */
export function validationOf(command: Value | undefined): Value | undefined {
  if (typeof command !== "string") return command;
  const literal = withoutExpressions(command);
  const bare = literal.replace(/'[^']*'|"[^"$`]*"/g, "");
  if (!/[|&;<>()$`*?#~\n]/.test(bare)) return command;
  if (isTemplated(command) || bare.includes("$")) stay("its validate would mean something else to a shell");
  return splitWords(command).map(shellWord).join(" ");
}

function withoutExpressions(template: string): string {
  return (piecesOf(template) ?? []).filter((piece) => typeof piece === "string").join("");
}
