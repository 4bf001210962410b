// Python's os.path, which unlike Node's path module never normalises, and os.listdir.

import { opendirSync } from "node:fs";
import { strip } from "./strings.js";

export function basename(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function dirname(path: string): string {
  const head = path.slice(0, path.lastIndexOf("/") + 1);
  return strip(head, "/", "right") || head;
}

export function join(first: string, rest: readonly string[]): string {
  return rest.reduce((path, part) => {
    if (part.startsWith("/")) return part;
    return path === "" || path.endsWith("/") ? path + part : `${path}/${part}`;
  }, first);
}

/** In the order of the file system. `readdirSync` would sort the names. */
export function listdir(path: string): string[] {
  const folder = opendirSync(path);
  try {
    const names: string[] = [];
    for (let entry = folder.readSync(); entry; entry = folder.readSync()) names.push(entry.name);
    return names;
  } finally {
    folder.closeSync();
  }
}
