// Reads tasks and blocks, in each of the ways that Ansible lets a module's arguments be written.

import { ExitCode, TmplError } from "../../common/index.js";
import { shortName } from "../../jinja/index.js";
import { Dict, str, type Value } from "../../python/index.js";
import type { Block, Keys, Task } from "../model.js";
import { isTemplated, keysOf, Tagged } from "../text/values.js";
import { readYaml, type YamlFile } from "./files.js";

export const KEYWORDS = new Set(
  `action any_errors_fatal args async become become_exe become_flags become_method become_user changed_when check_mode
  collections connection debugger delay delegate_facts delegate_to diff environment failed_when ignore_errors
  ignore_unreachable listen local_action loop loop_control module_defaults name no_log notify poll port register
  remote_user retries run_once static tags throttle timeout until vars when`.split(/\s+/),
);
const COMMANDS = ["command", "shell", "raw", "script"];
const COMMAND_OPTIONS = /^(?:creates|removes|chdir|executable|warn|stdin|stdin_add_newline|strip_empty_ends)$/;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", a: "\x07", b: "\b", f: "\f", v: "\v" };

export function readTaskFile(file: string): (Task | Block)[] {
  const yaml = readYaml(file);
  if (!(yaml.value instanceof Tagged)) return readTasks(yaml.value, file, yaml);
  return [{ file, line: 1, module: "vault", args: {}, keys: {}, flaw: "the file is encrypted" }];
}

export function readTasks(list: Value | undefined, file: string, yaml: YamlFile): (Task | Block)[] {
  if (list === undefined || list === null) return [];
  if (!Array.isArray(list)) throw new TmplError(ExitCode.config, `${file}: tasks must be a list.`);
  return list.flatMap((item, index): (Task | Block)[] => {
    const line = yaml.lineOf(list, index);
    if (item === null) return [];
    if (!(item instanceof Dict)) throw new TmplError(ExitCode.config, `${file}:${line}: a task must be a map.`);
    const keys = keysOf(item);
    if (!("block" in keys)) return [readTask(keys, file, line)];
    const [block, rescue, always] = [keys.block, keys.rescue, keys.always].map((part) => readTasks(part, file, yaml));
    return [{ keys, block, rescue, always }];
  });
}

/** The tasks, out of their blocks. */
export function flattened(items: (Task | Block)[]): Task[] {
  return items.flatMap((item) => ("block" in item ? flattened([...item.block, ...item.rescue, ...item.always]) : item));
}

function readTask(all: Keys, file: string, line: number): Task {
  const modules = Object.keys(all).filter((key) => !KEYWORDS.has(key) && !key.startsWith("with_"));
  const keys = Object.fromEntries(Object.entries(all).filter(([key]) => !modules.includes(key)));
  if (keys.local_action) keys.delegate_to = "localhost";
  const [written, given] = readAction(keys.action ?? keys.local_action) ?? [modules[0] ?? "unknown", all[modules[0]]];
  const module = shortName(written);
  const { args, freeForm } = typeof given === "string" ? readPairs(given, module) : { args: keysOf(given) };
  const task: Task = { file, line, module, keys, freeForm, args: { ...keysOf(keys.args), ...args } };
  if (typeof task.args.args === "object") Object.assign(task.args, keysOf(task.args.args));
  if (keys.name) task.name = str(keys.name);
  if (modules.length > 1) task.flaw = `it is unclear which of ${modules.join(" and ")} is its module`;
  if (typeof keys.args === "string") task.flaw = "its arguments come from a variable";
  if (given instanceof Tagged) task.flaw = `its arguments are ${given.tag}`;
  if (isTemplated(module)) task.flaw = "its module comes from a variable";
  return task;
}

function readAction(action: Value | undefined): [module: string, given: Value] | undefined {
  if (action === undefined) return undefined;
  const { module = action, ...args } = keysOf(action);
  const [, name, rest] = /^\s*((?:\{\{.*?\}\}|\S)*)\s*(.*)$/s.exec(str(module)) ?? [];
  if (!(action instanceof Dict)) return [name, rest];
  return [name, new Dict(Object.entries({ ...readPairs(rest, name).args, ...args }))];
}

/** `a=1 b="c d" e={{ f | g }}`. Spaces inside quotes and Jinja's tags do not end a word. */
function readPairs(text: string, module: string): { args: Keys; freeForm?: string } {
  const args: Keys = {};
  const tag = String.raw`\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}`;
  const word = new RegExp(String.raw`(?:${tag}|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\S)+`, "gs");
  const rest = text.replace(word, (whole) => {
    const [, key, value] = /^(\w+|\{\{[^=]*\}\}\w*)=(.*)$/s.exec(whole) ?? [];
    if (key === undefined || (COMMANDS.includes(module) && !COMMAND_OPTIONS.test(key))) return whole;
    args[key] = unescaped(value).replace(/^(["'])(.*)\1$/s, "$2");
    return "";
  });
  return { args, freeForm: rest.trim() || undefined };
}

function unescaped(text: string): string {
  return text.replace(/\\(?:x(\p{AHex}{2})|u(\p{AHex}{4})|([\\'"abfnrtv]))/gu, (_whole, byte, wide, letter) =>
    letter ? (ESCAPES[letter] ?? letter) : String.fromCharCode(Number.parseInt(byte ?? wide, 16)),
  );
}
