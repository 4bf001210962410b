import { isUtf8 } from "node:buffer";
import { existsSync, readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join, resolve, sep } from "node:path";
import { compareText, decodeAs, pythonError } from "../../python/index.js";
import type { Environment } from "../environment.js";
import { TemplateNotFound } from "../errors.js";
import { Source } from "../syntax/source.js";
import { BaseLoader } from "./base.js";
import type { TemplateSource } from "./types.js";

export interface FileSystemLoaderOptions {
  /** Python's name for it, such as `cp1252`. Default: `utf8`. */
  encoding?: string;
  /** Whether `listTemplates` goes into linked folders. Default: false. */
  followlinks?: boolean;
}

/** Loads from the first of some folders that has the file. A name is a path with `/`, and cannot have `..`. */
export class FileSystemLoader extends BaseLoader {
  readonly searchpath: string[];
  readonly encoding: string;
  readonly followlinks: boolean;

  constructor(searchpath: string | readonly string[], options: FileSystemLoaderOptions = {}) {
    super();
    this.searchpath = [searchpath].flat();
    this.encoding = options.encoding ?? "utf8";
    this.followlinks = options.followlinks ?? false;
  }

  override getSource(_environment: Environment, name: string): TemplateSource {
    const parts = name.split("/");
    if (parts.some((part) => part === ".." || part.includes(sep))) {
      throw new TemplateNotFound(name, `template '${name}' not found: a name cannot have '..'`);
    }
    for (const folder of this.searchpath) {
      const filename = join(folder, ...parts);
      const status = statusOf(filename);
      if (!status?.isFile()) continue;
      return [this.read(name, filename), filename, () => isUnchanged(status, statusOf(filename))];
    }
    throw new TemplateNotFound(name, `template '${name}' not found in ${this.searchpath.join(", ")}`);
  }

  override listTemplates(): string[] {
    const names = this.searchpath.flatMap((folder) => (statusOf(folder)?.isDirectory() ? this.list(folder, []) : []));
    return [...new Set(names)].sort(compareText);
  }

  private read(name: string, filename: string): string {
    const bytes = readFileSync(filename);
    if (this.encoding === "utf8" && isUtf8(bytes)) return bytes.toString();
    const { text, fits } = decodeAs(bytes, this.encoding);
    if (fits) return text;
    const lineno = text.split(/\r\n?|\n/).length;
    const error = pythonError(
      "UnicodeDecodeError",
      `the template is not ${this.encoding.replace(/^utf-?8$/i, "UTF-8")} text`,
    );
    throw error.locate(new Source("", name, filename).at(lineno));
  }

  /** `above` holds the real paths of the folders on the way here, so that a link back to one is not followed. */
  private list(folder: string, above: string[]): string[] {
    const real = realpathSync(folder);
    if (above.includes(real)) return [];
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!statusOf(path)?.isDirectory()) return [entry.name];
      if (entry.isSymbolicLink() && !this.followlinks) return [];
      return this.list(path, [...above, real]).map((name) => `${entry.name}/${name}`);
    });
  }
}

/** Loads from a folder of an npm package, which is looked for from the working folder and then from the main script. */
export class PackageLoader extends FileSystemLoader {
  constructor(
    readonly packageName: string,
    readonly packagePath = "templates",
    encoding?: string,
  ) {
    super(join(findPackage(packageName), packagePath), { encoding });
    if (!statusOf(this.searchpath[0])?.isDirectory()) {
      throw new Error(`the package '${packageName}' has no folder '${packagePath}'`);
    }
  }
}

/** Looks through the folders itself, as a package's `exports` may hide every file from `require.resolve`. */
function findPackage(name: string): string {
  if (isAbsolute(name)) return name;
  const starts = [resolve("index.js"), resolve(process.argv[1] ?? "index.js"), __filename];
  const folders = starts.flatMap((start) => createRequire(start).resolve.paths(`${name}/package.json`) ?? []);
  const found = folders.map((folder) => join(folder, name)).find((root) => existsSync(join(root, "package.json")));
  if (found === undefined) throw new Error(`the package '${name}' is not installed`);
  return found;
}

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // A name that is too long, or leads through a file, names no template either.
    return undefined;
  }
}

function isUnchanged(before: Stats, now: Stats | undefined): boolean {
  return now?.mtimeMs === before.mtimeMs && now.size === before.size && now.ino === before.ino;
}
