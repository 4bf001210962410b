// Writes what hosts get as `FOLDER/<host>/<path>`, to be read. Below that folder it follows no link, whoever made it.

import {
  chmodSync,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  rmdirSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import { ExitCode, resolveLocal, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { describeSystemError } from "../config/index.js";
import { applyMode } from "../plan/index.js";
import type { DesiredEntry, DesiredFile } from "../plan/types.js";
import type { HostEntries } from "./show.js";

/** Gives the number of paths written. What an earlier run left at other paths stays, with a warning. */
export function writeInto(folder: string, hosts: HostEntries[], log: Log): number {
  const root = resolveLocal(".", folder);
  const work = hosts.map(({ host, entries }) => ({ base: folderOf(host, root), entries: entries.flatMap(toWrite) }));
  for (const { base, entries } of work) for (const { path } of entries) locate(path, base);

  const writer = new Writer(root);
  for (const { base, entries } of work) {
    writer.write(base, { kind: "folder", path: "" });
    for (const entry of entries) writer.write(locate(entry.path, base), entry);
    const [first, ...more] = writer.strangersIn(base);
    const others = more.length > 0 ? `, like ${more.length} more,` : "";
    if (first) log("warning", `${first}${others} was there before, and is not part of this result.`);
  }
  return work.reduce((count, { entries }) => count + entries.length, 0);
}

function toWrite(entry: DesiredEntry): DesiredEntry[] {
  if (entry.kind === "absent") return [];
  if (entry.kind !== undefined || entry.symlink === undefined) return [entry];
  const to = relative(dirname(join("/", entry.symlink)), join("/", entry.path));
  return [entry, { kind: "link", path: entry.symlink, to }];
}

function folderOf(host: string, root: string): string {
  if (/^\.{0,2}$|\//.test(host)) throw new TmplError(ExitCode.write, `The host "${host}" cannot be a folder's name.`);
  return join(root, host);
}

function locate(path: string, base: string): string {
  if (!path.split("/").includes("..")) return join(base, path);
  throw new TmplError(ExitCode.write, `${path} is above the home, so it has no place in ${base}. Write it in full.`);
}

class Writer {
  /** Real folders, and all else that has been written. */
  readonly #ours = new Set<string>();

  constructor(private readonly root: string) {}

  write(path: string, entry: DesiredEntry): void {
    try {
      this.#enter(entry.kind === "folder" ? path : dirname(path));
      if (entry.kind === "folder") return;
      const status = lstatSync(path, { throwIfNoEntry: false });
      // Writing into a file that is there would also change its hard links, wherever they are.
      if (status) (status.isDirectory() ? rmdirSync : unlinkSync)(path);
      if (entry.kind === "link") symlinkSync(entry.to, path);
      else if (entry.kind === undefined) writeFile(path, entry);
      this.#ours.add(path);
    } catch (error) {
      throw new TmplError(ExitCode.write, `${path}: cannot be written: ${describeSystemError(error)}.`);
    }
  }

  strangersIn(folder: string): string[] {
    return readdirSync(folder, { withFileTypes: true }).flatMap((item) => {
      const path = join(folder, item.name);
      return !this.#ours.has(path) ? path : item.isDirectory() ? this.strangersIn(path) : [];
    });
  }

  #enter(folder: string): void {
    if (this.#ours.has(folder)) return;
    if (folder === this.root) mkdirSync(folder, { recursive: true });
    else {
      this.#enter(dirname(folder));
      const status = lstatSync(folder, { throwIfNoEntry: false });
      if (status && !status.isDirectory()) unlinkSync(folder);
      if (!status?.isDirectory()) mkdirSync(folder);
    }
    this.#ours.add(folder);
  }
}

/** With its mode, as far as that lets us read and replace it and gives nobody else a way to write or to be us. */
function writeFile(path: string, { content, mode, executable }: DesiredFile): void {
  if (content.kind === "bytes") writeFileSync(path, content.bytes, { flag: "wx", mode: 0o600 });
  else copyFileSync(content.path, path, constants.COPYFILE_EXCL);
  const usual = executable ? 0o755 : 0o644;
  chmodSync(path, ((mode === undefined ? usual : applyMode(mode, usual)) & 0o755) | 0o600);
}
