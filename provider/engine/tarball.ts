// Packs this package as npm would. `npm pack` itself may run the build, which would delete the code that is running.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_FOLDER } from "./install.js";

/** Not `.tgz`, which many a .gitignore lists. */
export function tarballName(): string {
  return `pulumi-tmpl-${manifest().version}.tar.gz`;
}

export function packSelf(file: string): void {
  const { create }: typeof import("tar") = require("tar");
  const paths = ["package.json", "README.md", "LICENSE", ...manifest().files];
  const options = { file, cwd: PACKAGE_FOLDER, prefix: "package", gzip: true, portable: true, follow: true };
  create(
    { ...options, sync: true },
    paths.filter((path) => existsSync(join(PACKAGE_FOLDER, path))),
  );
}

function manifest(): { version: string; files: string[] } {
  return JSON.parse(readFileSync(join(PACKAGE_FOLDER, "package.json"), "utf8"));
}
