// Handlers of `service` and `systemd`, as lines of sh.

import { str, type Value } from "../../python/index.js";
import { type Keys, stay, type Task } from "../model.js";
import { toExpression, toOperand } from "../text/expressions.js";
import { shellWord } from "../text/shell.js";
import { flagOf, isTemplated } from "../text/values.js";
import { flagIf } from "./attributes.js";

const COMMON = [
  "name",
  "service",
  "unit",
  "state",
  "enabled",
  "daemon_reload",
  "daemon-reload",
  "daemon_reexec",
  "no_block",
];
const VERBS: Record<string, string> = { restarted: "restart", reloaded: "reload", started: "start", stopped: "stop" };

export function controlOf({ module, args }: Task): string[] {
  if (!["service", "systemd", "systemd_service"].includes(module)) stay(`its module is ${module}`);
  const known = [...COMMON, ...(module === "service" ? ["use", "sleep"] : ["masked"])];
  const other = Object.keys(args).find((key) => !known.includes(key) && !(key === "scope" && args[key] === "system"));
  if (other) stay(`its ${other} has no equal here`);
  const systemd = systemdLines(args);
  if (module !== "service") return systemd;
  const indented = (lines: string[]): string[] => lines.map((line) => (line.startsWith("{%") ? line : `  ${line}`));
  return ["if [ -d /run/systemd/system ]; then", ...indented(systemd), "else", ...indented(initLines(args)), "fi"];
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
    ...onlyIf(args.masked, true, `systemctl mask ${name}`),
    ...onlyIf(args.masked, false, `systemctl unmask ${name}`),
    ...onlyIf(args.enabled, true, `systemctl enable ${name}`),
    ...onlyIf(args.enabled, false, `systemctl disable ${name}`),
    ...forState(args.state, act),
  ];
}

function initLines(args: Keys): string[] {
  const name = shellWord(args.name ?? "");
  const run = (verb: string): string => `service ${name} ${verb}`;
  const branches: Record<string, string> = {
    reload: `${run("reload")}; else ${run("start")}`,
    start: `:; else ${run("start")}`,
    stop: run("stop"),
  };
  // Only without systemd does Ansible heed `sleep`.
  const restart = args.sleep
    ? `${run("stop")} && sleep ${shellWord(args.sleep)} && ${run("start")} || false`
    : run("restart");
  const act = (verb: string): string =>
    verb === "restart" ? restart : `if ${run("status")} >/dev/null; then ${branches[verb]}; fi`;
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
