import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { makeFolder } from "../support/folders.js";

export const BIN = join(__dirname, "..", "..", "dist", "cli", "bin", "pulumi-tmpl.js");

/** A folder with these files, and the command as run there. It is the home too, and the engine is not on its PATH. */
export function folderWith(files: Record<string, string> = {}) {
  const cwd = makeFolder(files);
  const env = {
    PATH: `${dirname(process.execPath)}:/usr/bin:/bin`,
    HOME: cwd,
    PULUMI_HOME: join(cwd, ".pulumi"),
    PULUMI_TMPL_JOURNAL: join(cwd, "journal"),
  };
  const options = { cwd, env, extendEnv: false, reject: false, all: true };
  return {
    cwd,
    options,
    run: (...args) => execa("node", [BIN, ...args], options),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
  };
}
