import { type Dirent, existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { ExitCode, hasRealHome, isWithin, parentsOf, TmplError } from "../../common/index.js";
import { describeSystemError, statusOf } from "../../config/index.js";
import type { IsExcluded } from "./exclusions.js";

interface StrayQuery {
  output: string;
  /** What stays, with all that is in it. */
  keep: string[];
  /** Folders that stay, though what is in them need not. */
  folders: string[];
  isExcluded: IsExcluded;
  /** What the render was made from. To remove one of these is surely a mistake. */
  inputs: string[];
}

/** Refuses an output folder that holds much more than generated files. */
export function checkDeletable(output: string): void {
  const real = realPathOf(output);
  const isAround = (home: string): boolean => isWithin(realPathOf(home), real);
  if (real === "/" || /^\/(?:home|Users)(?:\/[^/]+)?$/.test(real) || listHomes().some(isAround)) {
    throw new TmplError(
      ExitCode.usage,
      `${output}: --delete refuses to clear /, a home folder, or a folder that holds one. Choose another with -o.`,
    );
  }
}

/** What else the output folder holds, with the content of a folder before the folder. It never looks behind a link. */
export function findStrays({ output, keep, folders, isExcluded, inputs }: StrayQuery): string[] {
  if (!statusOf(output, ExitCode.write)) return [];
  const root = realPathOf(output);
  const kept = new Set(keep.flatMap(realFormsOf));
  const needed = new Set([...folders, ...[...keep, ...folders].flatMap(parentsOf)].flatMap(realFormsOf));
  const precious = new Set(inputs.flatMap(realFormsOf));
  const strays: string[] = [];

  /** Whether the folder will be empty. */
  const visit = (folder: string): boolean =>
    listFolder(join(root, folder))
      .map((item) => {
        const name = join(folder, item.name);
        const real = join(root, name);
        if (kept.has(real) || isExcluded(name, item.isDirectory())) return false;
        if ((item.isDirectory() && !visit(name)) || needed.has(real)) return false;
        // The journal cannot keep a socket or a device, and a running program may need it.
        if (!item.isDirectory() && !item.isFile() && !item.isSymbolicLink()) return false;
        if (precious.has(real)) {
          const message = `--delete would remove ${join(output, name)}, which the files are made from.`;
          throw new TmplError(ExitCode.usage, `${message} Choose another output folder, or use --exclude.`);
        }
        return strays.push(join(output, name)) > 0;
      })
      .every(Boolean);
  visit("");
  return strays;
}

export function listFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new TmplError(ExitCode.write, `${folder}: cannot be listed: ${describeSystemError(error)}.`);
  }
}

/** With the links resolved in as much of the path as exists. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path === "/" ? path : join(realPathOf(dirname(path)), basename(path));
  }
}

/** Where a path itself is, and where it leads if it is a link. */
function realFormsOf(path: string): string[] {
  return [join(realPathOf(dirname(path)), basename(path)), realPathOf(path)];
}

function listHomes(): string[] {
  const accounts = existsSync("/etc/passwd") ? readFileSync("/etc/passwd", "utf8").split("\n") : [];
  const homes = accounts.map((line) => line.split(":")).filter(([, , id]) => hasRealHome(Number(id)));
  return [homedir(), ...homes.map((fields) => fields[5] ?? "")].filter((home) => home.startsWith("/"));
}
