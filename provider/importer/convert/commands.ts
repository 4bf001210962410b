// A handler as a command of sh, which may be a template.

import { str, type Value } from "../../python/index.js";
import { type Keys, type Step, stay } from "../model.js";
import { piecesOf, toExpression, toOperand } from "../text/expressions.js";
import { shellWord, splitWords } from "../text/shell.js";
import { flagOf, isTemplated, keysOf, listOf, Tagged } from "../text/values.js";
import { flagIf } from "./attributes.js";

/** Handlers that change nothing on the host. Facts are read anew in each run. */
export const IDLE_HANDLERS = ["setup", "gather_facts", "debug"];

const VERBS: Record<string, string> = { restarted: "restart", reloaded: "reload", started: "start", stopped: "stop" };

/** Lines, any of which may fail. `isAlone` says that nothing else is in the script. */
export function commandOf(step: Step, isAlone: boolean): string[] {
  const { task, inherited } = step;
  const lines = linesOf(step, isAlone && !mayFail(step));
  if (task.keys.until || task.keys.async) stay("it has until or async");
  if (task.keys.failed_when !== undefined && !mayFail(step)) stay("it has failed_when");
  if (isTemplated(inherited.ignore_errors) && !/ansible_check_mode/.test(str(inherited.ignore_errors)))
    stay("its ignore_errors varies");
  return mayFail(step) ? (lines.length === 1 ? [`${lines[0]} || true`] : ["{", ...lines, "} || true"]) : lines;
}

/** Whether it reports a change each time, and so notifies. */
export function alwaysChanges({ task }: Step): boolean {
  const { changed_when: rule, register } = task.keys;
  if (
    rule !== undefined &&
    !new RegExp(`^${str(register ?? "")}(?:\\.changed(?: ?\\| ?bool)?| is changed)$`).test(str(rule))
  ) {
    return flagOf(rule) ?? stay("whether it notifies depends on its changed_when");
  }
  const { state, creates, removes } = task.args;
  const isSure = /^(?:command|shell)$/.test(task.module)
    ? !creates && !removes
    : /^re(?:started|loaded)$/.test(str(state ?? ""));
  return isSure || stay("whether it notifies depends on the host");
}

function mayFail({ task, inherited }: Step): boolean {
  return flagOf(inherited.ignore_errors) === true || flagOf(task.keys.failed_when) === false;
}

function linesOf(step: Step, isAlone: boolean): string[] {
  const { module, args } = step.task;
  if (module === "command" || module === "shell") return [programOf(step, isAlone)];
  if (!["service", "systemd", "systemd_service"].includes(module)) stay(`its module is ${module}`);
  const known = [
    "name",
    "service",
    "unit",
    "state",
    "enabled",
    "daemon_reload",
    "daemon-reload",
    "daemon_reexec",
    "no_block",
    "use",
  ];
  const other = Object.keys(args).find((key) => !known.includes(key) && !(key === "scope" && args[key] === "system"));
  if (other) stay(`its ${other} has no equal here`);
  const systemd = systemdLines(args);
  if (module !== "service") return systemd;
  const indented = (lines: string[]): string[] => lines.map((line) => (line.startsWith("{%") ? line : `  ${line}`));
  return ["if [ -d /run/systemd/system ]; then", ...indented(systemd), "else", ...indented(serviceLines(args)), "fi"];
}

function systemdLines(args: Keys): string[] {
  const name = shellWord(args.name ?? args.service ?? args.unit ?? "");
  const control = flagOf(args.no_block) ? "systemctl --no-block" : "systemctl";
  const act = (verb: string): string =>
    verb === "reload"
      ? `if systemctl is-active --quiet ${name}; then ${control} reload ${name}; else ${control} start ${name}; fi`
      : `${control} ${verb} ${name}`;
  return [
    ...onlyIf(args.daemon_reload ?? args["daemon-reload"], true, "systemctl daemon-reload"),
    ...onlyIf(args.daemon_reexec, true, "systemctl daemon-reexec"),
    ...onlyIf(args.enabled, true, `systemctl enable ${name}`),
    ...onlyIf(args.enabled, false, `systemctl disable ${name}`),
    ...forState(args.state, act),
  ];
}

function serviceLines(args: Keys): string[] {
  const name = shellWord(args.name ?? "");
  const run = (verb: string): string => `service ${name} ${verb}`;
  const branches: Record<string, string> = {
    reload: `${run("reload")}; else ${run("start")}`,
    start: `:; else ${run("start")}`,
    stop: run("stop"),
  };
  const act = (verb: string): string =>
    verb === "restart" ? run(verb) : `if ${run("status")} >/dev/null; then ${branches[verb]}; fi`;
  return [
    ...onlyIf(args.enabled, true, `update-rc.d ${name} enable || chkconfig ${name} on || rc-update add ${name}`),
    ...onlyIf(args.enabled, false, `update-rc.d ${name} disable || chkconfig ${name} off || rc-update del ${name}`),
    ...forState(args.state, act),
  ];
}

/** Ansible starts a service that is to be reloaded and does not run. */
function forState(state: Value | undefined, act: (verb: string) => string): string[] {
  if (state === undefined || state === null) return [":"];
  if (!isTemplated(state)) return [act(VERBS[str(state)] ?? stay(`the state ${str(state)} has no equal here`))];
  const cases = Object.entries(VERBS).map(([name, verb]) => `  ${name}) ${act(verb)} ;;`);
  return [
    `case {{ ${toOperand(state)} | default('') | quote }} in`,
    ...cases,
    "  ?*) echo 'Unknown state.' >&2; exit 1 ;;",
    "esac",
  ];
}

function onlyIf(value: Value | undefined, wanted: boolean, line: string): string[] {
  const flag = flagIf(value ?? undefined, wanted);
  return typeof flag === "string" ? [`{% if ${toExpression(flag)} %}`, line, "{% endif %}"] : flag ? [line] : [];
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
