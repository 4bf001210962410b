// Lists the `src` of a folder. What cannot be read is an error, since it would be removed from the hosts.

import { isUtf8 } from "node:buffer";
import { accessSync, constants, lstatSync, readdirSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { ExitCode, TmplError } from "../common/index.js";
import { describeSystemError } from "./text.js";
import { STATE_FOLDER } from "./wildcards.js";

/** `name` is relative to the tree's root, and `source` absolute. */
export type TreeItem = { name: string; source: string } & ({ kind: "file" | "folder" } | { kind: "link"; to: string });

/** All that is below a folder, hidden or not, in order of name and with each folder before its content. */
export function readSourceTree(root: string): TreeItem[] {
  const items: TreeItem[] = [];
  const problems: string[] = [];
  const guard = (path: string, step: () => void): void => {
    try {
      step();
    } catch (error) {
      problems.push(`${path}: cannot be read: ${describeSystemError(error)}.`);
    }
  };
  const visit = (folder: string): void => {
    for (const bytes of readdirSync(join(root, folder), "buffer").sort(Buffer.compare)) {
      const name = join(folder, bytes.toString());
      const source = join(root, name);
      if (bytes.toString() === STATE_FOLDER) continue;
      guard(source, () => {
        requireUtf8(bytes, "name");
        const item = examine(name, source);
        items.push(item);
        if (item.kind === "folder") visit(name);
      });
    }
  };
  guard(root, () => visit(""));
  if (problems.length > 0) throw new TmplError(ExitCode.mapping, problems.join("\n  "));
  return items;
}

function examine(name: string, source: string): TreeItem {
  const status = lstatSync(source);
  if (status.isFile()) accessSync(source, constants.R_OK);
  if (status.isFile() || status.isDirectory()) return { name, source, kind: status.isFile() ? "file" : "folder" };
  if (!status.isSymbolicLink()) throw new Error("it is neither a file, a folder nor a link");
  return { name, source, kind: "link", to: requireUtf8(readlinkSync(source, "buffer"), "target") };
}

function requireUtf8(bytes: Buffer, what: string): string {
  if (!isUtf8(bytes)) throw new Error(`its ${what} is not UTF-8`);
  return bytes.toString();
}
