// A handler as a command of sh, which may be a template.

import { str, type Value } from "../../python/index.js";
import { type Step, stay, type Task } from "../model.js";
import { piecesOf, toOperand } from "../text/expressions.js";
import { shellWord, splitWords } from "../text/shell.js";
import { flagOf, isTemplated, keysOf, listOf, Tagged } from "../text/values.js";
import { controlOf } from "./service-module.js";
import { withVerdict } from "./verdicts.js";

/** Lines, any of which may fail. `isAlone` says that nothing else is in the script. */
export function commandOf(step: Step, isAlone: boolean): string[] {
  const { task, inherited } = step;
  const isJudged = task.keys.failed_when !== undefined && !mayFail(step);
  const lines = isProgram(task) ? [programOf(step, isAlone && !mayFail(step) && !isJudged)] : controlOf(task);
  if (task.keys.until || task.keys.async) stay("it has until or async");
  if (isTemplated(inherited.ignore_errors) && !/ansible_check_mode/.test(str(inherited.ignore_errors)))
    stay("its ignore_errors varies");
  if (isJudged && (!isProgram(task) || task.args.creates || task.args.removes)) stay("it has failed_when");
  // xargs turns each exit code but 0 into one of its own.
  if (isJudged) return withVerdict(lines[0], task, !lines[0].includes("| xargs env"));
  return mayFail(step) ? (lines.length === 1 ? [`${lines[0]} || true`] : ["{", ...lines, "} || true"]) : lines;
}

/** Whether a handler neither changes a host nor stops the run. Facts are read anew in each run. */
export function isIdle({ module, keys }: Task): boolean {
  const isPlain = [keys.failed_when, keys.changed_when].every((rule) => flagOf(rule ?? false) === false);
  return isPlain && ["setup", "gather_facts", "debug"].includes(module);
}

/** Whether it reports a change each time, and so notifies. */
export function alwaysChanges(step: Step): boolean {
  const { task } = step;
  const { changed_when: rule, failed_when: failure, register } = task.keys;
  // Where any other exit code ends the run, it is 0.
  const [, result, sign] = /^(\w+)\.rc ?([=!])= ?0$/.exec(str(rule ?? "")) ?? [];
  if (result && result === register && failure === undefined && !mayFail(step)) return sign === "=";
  if (
    rule !== undefined &&
    !new RegExp(`^${str(register ?? "")}(?:\\.changed(?: ?\\| ?bool)?| is changed)$`).test(str(rule))
  ) {
    return flagOf(rule) ?? stay("whether it notifies depends on its changed_when");
  }
  const { state, creates, removes } = task.args;
  const isSure = isProgram(task) ? !creates && !removes : /^re(?:started|loaded)$/.test(str(state ?? ""));
  return isSure || stay("whether it notifies depends on the host");
}

const isProgram = ({ module }: Task): boolean => module === "command" || module === "shell";

function mayFail({ task, inherited }: Step): boolean {
  return flagOf(inherited.ignore_errors) === true || flagOf(task.keys.failed_when) === false;
}

function programOf({ task, inherited }: Step, isAlone: boolean): string {
  const { cmd, argv, chdir, creates, removes, executable, warn: _, ...others } = task.args;
  const [other] = Object.keys(others);
  if (other) stay(`its ${other} has no equal here`);
  if (cmd instanceof Tagged) stay(`its command is ${cmd.tag}`);
  if (listOf(inherited.environment).some((one) => typeof one === "string"))
    stay("its environment comes from a variable");
  if ([creates, removes].some((path) => /[*?[]/.test(str(path ?? "")))) stay("its creates or removes has a wildcard");
  const text = str(cmd ?? task.freeForm ?? "").trim();
  const before = [
    ...Object.entries(keysOf(inherited.environment)).map(
      ([name, value]) => `export ${shellWord(name)}=${shellWord(value)}`,
    ),
    ...(chdir ? [`cd ${shellWord(chdir).replace(/^'~\//, "~/'")} || exit`] : []),
    ...(creates ? [`[ ! -e ${shellWord(creates)} ] || exit 0`] : []),
    ...(removes ? [`[ -e ${shellWord(removes)} ] || exit 0`] : []),
  ];
  if (task.module === "shell" && isAlone && !executable && before.length === 0) return text;
  const program =
    task.module === "shell" ? `${shellWord(executable ?? "/bin/sh")} -c ${shellWord(text)}` : wordsOf(argv, text);
  return before.length === 0 ? program : `(${[...before, program].join("; ")})`;
}

function wordsOf(argv: Value | undefined, text: string): string {
  const literal = (argv ? listOf(argv).map(str) : (piecesOf(text) ?? [text])).filter(
    (piece) => typeof piece === "string",
  );
  if (/\$[\w{]|(?:^|\s)~/.test(literal.join(" ")))
    stay("its command has $ or ~, which Ansible expands by rules of its own");
  if (typeof argv === "string") return `{{ ${toOperand(argv)} | map('quote') | join(' ') }}`;
  if (argv) return listOf(argv).map(shellWord).join(" ");
  // Ansible splits the words once the variables are in. So does xargs, and like Ansible it knows only quotes.
  return isTemplated(text) ? `printf %s ${shellWord(text)} | xargs env` : splitWords(text).map(shellWord).join(" ");
}
