/** Ansible's filters and tests that read the machine that renders. A relative path starts at the working folder. */

import { lstatSync, readFileSync, readlinkSync, type Stats, statSync } from "node:fs";
import { homedir } from "node:os";
import { posix } from "node:path";
import {
  type Builtin,
  builtin,
  osPath,
  repr,
  strip,
  toText,
  unsupported,
  type Value,
  valueError,
} from "../../../python/index.js";
import { pathFilter } from "./paths.js";
import { plugin } from "./plugin.js";

export const machineFilters: Builtin[] = [
  pathFilter("realpath", (path) => realPath(path, process.cwd(), [])),
  pathFilter(
    "expanduser",
    (path) => path.replace(/^~([^/]*)/, (_, user: string) => strip(homeOf(user), "/", "right")) || (path && "/"),
  ),
  pathFilter("expandvars", (path) =>
    path.replace(/\$(?:(\w+)|\{([^}]*)\})/g, (whole, bare?: string, braced = "") =>
      Object.hasOwn(process.env, bare ?? braced) ? `${process.env[bare ?? braced]}` : whole,
    ),
  ),
  plugin("fileglob(pathname)", (pattern: Value) =>
    glob(toText(pattern, "a pattern")).filter((path) => look(path)?.isFile()),
  ),
];

export const machineTests: Builtin[] = [
  pathTest("directory", (path) => look(path)?.isDirectory()),
  pathTest("file", (path) => look(path)?.isFile()),
  pathTest("link", (path) => look(path, lstatSync)?.isSymbolicLink()),
  pathTest("exists", (path) => look(path)),
  pathTest("link_exists", (path) => look(path, lstatSync)),
  pathTest("mount", (path) => {
    const [own, parent] = [look(path, lstatSync), look(`${path}/..`)];
    return own?.isDirectory() && parent && (own.dev !== parent.dev || own.ino === parent.ino);
  }),
  builtin("same_file(f1, f2)", (...paths: Value[]) => {
    const [first, second] = paths.map((path) => statSync(toText(path, "a path"), { bigint: true }));
    return first.dev === second.dev && first.ino === second.ino;
  }),
];

function pathTest(name: string, holds: (path: string) => unknown): Builtin {
  return builtin(`${name}(path)`, (path: Value) => Boolean(holds(toText(path, "a path"))));
}

/** As in Python, a path that cannot be looked at counts as absent. */
function look(path: string, stat: (path: string) => Stats = statSync): Stats | undefined {
  try {
    return stat(path);
  } catch {
    return undefined;
  }
}

/** Unlike Node's, this follows links as far as the path exists, and keeps the rest. */
function realPath(path: string, from: string, following: string[]): string {
  return path.split("/").reduce(
    (folder, name) => {
      const next = posix.join(folder, name);
      if (!look(next, lstatSync)?.isSymbolicLink()) return next;
      if (following.includes(next)) throw valueError(`the link ${repr(next)} leads back to itself`);
      return realPath(readlinkSync(next), folder, [...following, next]);
    },
    path.startsWith("/") ? "/" : from,
  );
}

function homeOf(user: string): string {
  if (user === "") return homedir();
  const accounts = readFileSync("/etc/passwd", "utf8")
    .split("\n")
    .map((line) => line.split(":"));
  const home = accounts.find(([name]) => name === user)?.[5];
  if (home === undefined) throw unsupported(`the home of ${repr(user)}, who is not in /etc/passwd,`);
  return home;
}

/** Python's `glob.glob`: in the order of the file system, and with `**` no more than `*`. */
function glob(pattern: string): string[] {
  if (!/[*?[]/.test(pattern)) return [pattern];
  const name = osPath.basename(pattern);
  const namesIn = (folder: string): string[] =>
    /[*?[]/.test(name) ? listFolder(folder || ".").filter(matcher(name)) : [name];
  return glob(osPath.dirname(pattern)).flatMap((folder) => namesIn(folder).map((each) => osPath.join(folder, [each])));
}

function matcher(pattern: string): (name: string) => boolean {
  const source = pattern.replace(
    /\[(!?)((?<=!)\][^\]]*|(?<!!)[^!][^\]]*|(?<=!)[^\]]+)\]|[*?^$\\.+()[\]{}|]/gs,
    (whole, negation?: string, members = "") => {
      if (negation !== undefined) return `[${negation && "^"}${members.replace(/[\\\]^[]/g, "\\$&")}]`;
      return whole === "*" ? ".*" : whole === "?" ? "." : `\\${whole}`;
    },
  );
  const expression = new RegExp(`^${source}$`, "su");
  return (name) => expression.test(name) && (name[0] !== "." || pattern[0] === ".");
}

function listFolder(path: string): string[] {
  return look(path)?.isDirectory() ? osPath.listdir(path) : [];
}
