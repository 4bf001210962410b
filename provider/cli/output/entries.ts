// What `show` prints: a line for each entry, or the files themselves.

import { isUtf8 } from "node:buffer";
import type { HostEntries } from "../../fleet/index.js";
import { streamContent, textOf } from "../../plan/index.js";
import type { Content, DesiredEntry } from "../../plan/types.js";
import { linesByHost } from "./host-names.js";
import type { Terminal } from "./terminal.js";
import { columnWidth, type Line, plural } from "./text.js";

export function printEntries(terminal: Terminal, hosts: HostEntries[]): void {
  const linesOf = ({ entries }: HostEntries): Line[] => {
    const paths = entries.map(({ path }) => path);
    const width = columnWidth(paths, 60);
    return entries.length === 0 ? [["no entries"]] : entries.map((entry) => lineOf(entry, width));
  };
  terminal.printLines(linesByHost(hosts, linesOf));
}

/** One file alone is printed as it is. Several get a heading each. */
export async function printContents(terminal: Terminal, hosts: HostEntries[]): Promise<void> {
  const all = hosts.flatMap(({ host, entries }) => entries.map((entry) => ({ host, entry })));
  for (const { host, entry } of all) {
    if (all.length > 1) terminal.print(["bold", `==> ${host}:${entry.path} <==`]);
    if (entry.kind !== undefined) terminal.printLines([lineOf(entry, 0)]);
    else await printContent(terminal, entry.content, all.length > 1);
  }
}

export function entriesToJson(hosts: HostEntries[], withText: boolean): object[] {
  const plain = (entry: DesiredEntry): object => {
    if (entry.kind !== undefined) return entry;
    const { content, ...rest } = entry;
    const visible = { size: content.size, sha256: content.sha256, ...(withText && { text: textOf(content) }) };
    return { ...rest, kind: "file", ...(!entry.secret && visible) };
  };
  return hosts.map(({ host, entries }) => ({ host, entries: entries.map(plain) }));
}

async function printContent(terminal: Terminal, content: Content, endsLine: boolean): Promise<void> {
  const pieces: Buffer[] = [];
  for await (const piece of streamContent(content)) pieces.push(piece);
  const bytes = Buffer.concat(pieces);
  if (terminal.printBytes(bytes)) {
    if (endsLine && bytes.length > 0 && bytes.at(-1) !== 0x0a) terminal.print();
  } else if (!isUtf8(bytes))
    terminal.print(["dim", `${plural(bytes.length, "byte")} that are not UTF-8. Redirect the output to get them.`]);
  else if (bytes.length > 0)
    terminal.printLines(
      bytes
        .toString()
        .replace(/\n$/, "")
        .split("\n")
        .map((line) => [line]),
    );
}

function lineOf(entry: DesiredEntry, width: number): Line {
  const details = detailsOf(entry).filter(Boolean).join(", ");
  const kind = (entry.kind ?? "file").padEnd(8);
  return details === ""
    ? [["cyan", kind], entry.path]
    : [["cyan", kind], entry.path.padEnd(width), ["dim", `  ${details}`]];
}

function detailsOf(entry: DesiredEntry): (string | false | undefined)[] {
  const service = entry.service && `service ${entry.service}`;
  if (entry.kind === "absent") return [entry.recursive && "recursive", service];
  const { owner = "", group, loginGroup } = entry;
  const chown = owner + (group !== undefined || loginGroup ? `:${group ?? ""}` : "");
  if (entry.kind === "link") return [`to ${entry.to}`, chown, entry.replace && "replace", service];
  if (entry.kind === "folder") {
    return [entry.mode, chown, entry.purge && "purge", entry.keep && `keep ${entry.keep.join(" ")}`, service];
  }
  const size = entry.secret ? "secret" : plural(entry.content.size, "byte");
  return [size, entry.mode, chown, entry.symlink && `linked from ${entry.symlink}`, service];
}
