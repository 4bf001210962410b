// What `vars` prints: each value, where it is set, and what it beats.

import type { HostVariables } from "../../fleet/index.js";
import type { ShownValue, VariableReport } from "../../render/types.js";
import { linesByHost } from "./host-names.js";
import type { Terminal } from "./terminal.js";
import type { Line } from "./text.js";

export function printVariables(terminal: Terminal, hosts: HostVariables[]): void {
  terminal.printLines(linesByHost(hosts, ({ variables }) => variables.flatMap(linesOf)));
}

export function variablesToJson(hosts: HostVariables[]): object[] {
  const plain = ({ text, place, ...rest }: ShownValue): object => ({ ...rest, place: shorten(place) });
  return hosts.map(({ host, variables }) => ({
    host,
    variables: variables.map(({ name, role, setting, beaten }) => ({
      name,
      role: role && { name: role.name, place: shorten(role.place) },
      ...(setting && plain(setting)),
      beaten: beaten.map(plain),
    })),
  }));
}

function linesOf({ name, role, setting, beaten }: VariableReport): Line[] {
  if (!setting)
    return [
      [
        ["bold", name],
        ["dim", " is not set"],
      ],
    ];
  const scope = role ? ` in the role ${role.name} of ${shorten(role.place)}` : "";
  return [
    [["bold", name], ` = ${setting.text}`, ["dim", scope]],
    [["dim", `  from ${shorten(setting.place)}`]],
    ...(setting.error ? [[["yellow", `  cannot be evaluated: ${shorten(setting.error)}`]] satisfies Line] : []),
    ...beaten.map(
      ({ text, place, merged }): Line => [
        ["dim", `  ${merged ? "merged with" : "beats"} ${text} from ${shorten(place)}`],
      ],
    ),
  ];
}

function shorten(place: string): string {
  const here = `${process.cwd()}/`;
  return place.startsWith(here) ? place.slice(here.length) : place;
}
