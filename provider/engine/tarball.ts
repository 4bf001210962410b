// Packs this package as npm would. `npm pack` itself may run the build, which would delete the code that is running.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { PACKAGE_FOLDER } from "./install.js";

const BLOCK = 512;

/** Not `.tgz`, which many a .gitignore lists. */
export function tarballName(): string {
  return `pulumi-tmpl-${manifest().version}.tar.gz`;
}

/** The same files give the same bytes, whenever they were installed. */
export function packSelf(): Buffer {
  const paths = ["package.json", "README.md", "LICENSE", ...manifest().files].flatMap(filesAt);
  return gzipSync(Buffer.concat([...paths.flatMap(entryOf), Buffer.alloc(2 * BLOCK)]));
}

function manifest(): { version: string; files: string[] } {
  return JSON.parse(readFileSync(join(PACKAGE_FOLDER, "package.json"), "utf8"));
}

function filesAt(path: string): string[] {
  const place = join(PACKAGE_FOLDER, path);
  if (!existsSync(place)) return [];
  if (!statSync(place).isDirectory()) return [path];
  return readdirSync(place)
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}

/** A ustar header, the content, and its padding. */
function entryOf(path: string): Buffer[] {
  const content = readFileSync(join(PACKAGE_FOLDER, path));
  const mode = statSync(join(PACKAGE_FOLDER, path)).mode & 0o100 ? 0o755 : 0o644;
  const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, "0")}\0`;
  const [owner, group, time] = [octal(0, 7), octal(0, 7), octal(0, 11)];
  const header = Buffer.alloc(BLOCK);
  header.write(basename(path), 0);
  header.write(octal(mode, 7) + owner + group + octal(content.length, 11) + time, 100);
  // The checksum counts as spaces while it is summed. The type of a plain file follows it.
  header.write(`${" ".repeat(8)}0`, 148);
  header.write("ustar\u000000", 257);
  header.write(dirname(join("package", path)), 345);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  header.write(octal(checksum, 6), 148);
  return [header, content, Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK)];
}
