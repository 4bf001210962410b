import { posix } from "node:path";
import {
  type Builtin,
  builtin,
  osPath,
  sameKind,
  strip,
  toList,
  toText,
  truthy,
  tuple,
  type Value,
  valueError,
} from "../../../python/index.js";
import { filterError, isListLike, plugin } from "./plugin.js";

export const pathFilters: Builtin[] = [
  pathFilter("basename", osPath.basename),
  pathFilter("dirname", osPath.dirname),
  plugin("splitext(path)", (value: Value) => {
    const path = toText(value, "a path");
    const dot = path.lastIndexOf(".");
    const hasExtension = dot >= 0 && /[^.]/.test(path.slice(path.lastIndexOf("/") + 1, dot));
    const parts = hasExtension ? [path.slice(0, dot), path.slice(dot)] : [path, ""];
    return tuple(parts.map((part) => sameKind(value, part)));
  }),
  plugin("normpath(path)", (path: Value) => normalizePath(toText(path, "a path"))),
  plugin("path_join(paths)", (paths: Value) => {
    const parts = (isListLike(paths) ? toList(paths) : [paths]).map((part) => toText(part, "a path"));
    if (parts.length === 0) throw filterError("path_join needs at least one path");
    return osPath.join(parts[0], parts.slice(1));
  }),
  plugin("commonpath(paths)", commonPath),
  plugin("relpath(path, start?)", (path: Value, start: Value = null) => {
    if (path === "") throw valueError("relpath needs a path");
    return posix.relative(toText(start ?? ".", "a path"), toText(path, "a path")) || ".";
  }),
  pathFilter("win_basename", (path) => splitWindowsPath(path).name),
  pathFilter("win_dirname", (path) => {
    const { drive, folder } = splitWindowsPath(path);
    return drive + (strip(folder, "\\/", "right") || folder);
  }),
  plugin("win_splitdrive(path)", (path: Value) => {
    const { drive, folder, name } = splitWindowsPath(toText(path, "a path"));
    return tuple([drive, folder + name]);
  }),
];

export const pathTests: Builtin[] = [builtin("abs(s)", (path: Value) => toText(path, "a path").startsWith("/"))];

/** A filter from one path to another. `Markup` stays `Markup`. */
export function pathFilter(name: string, change: (path: string) => string): Builtin {
  return plugin(`${name}(path)`, (path: Value) => sameKind(path, change(toText(path, "a path"))));
}

function normalizePath(path: string): string {
  const root = /^\/\/(?!\/)|^\//.exec(path)?.[0] ?? "";
  const kept: string[] = [];
  for (const part of path.split("/")) {
    const goesUp = part === ".." && (root !== "" || (kept.length > 0 && kept.at(-1) !== ".."));
    if (goesUp) kept.pop();
    else if (part !== "" && part !== ".") kept.push(part);
  }
  return root + kept.join("/") || ".";
}

function commonPath(value: Value): string {
  if (!isListLike(value) || !truthy(value)) throw filterError("commonpath needs a list of at least one path");
  const paths = toList(value).map((path) => toText(path, "a path"));
  const root = paths[0].startsWith("/") ? "/" : "";
  if (paths.some((path) => path.startsWith("/") !== (root === "/")))
    throw valueError("commonpath cannot mix absolute and relative paths");
  const [first, ...others] = paths.map((path) => path.split("/").filter((name) => name !== "" && name !== "."));
  const parting = first.findIndex((name, depth) => others.some((other) => other[depth] !== name));
  return root + (parting < 0 ? first : first.slice(0, parting)).join("/");
}

/** The drive is a letter with its colon, or a server with its share. */
function splitWindowsPath(path: string): Record<"drive" | "folder" | "name", string> {
  const [, drive = "", folder = "", name] =
    /^([\\/]{2}(?:\?[\\/]UNC[\\/])?[^\\/]*(?:[\\/][^\\/]*)?|.:)?(.*[\\/])?(.*)$/isu.exec(path) as string[];
  return { drive, folder, name };
}
