import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { onTestFinished } from "vitest";

export const BIN = join(__dirname, "..", "..", "dist", "cli", "bin", "pulumi-tmpl.js");

export function folderWith(files: Record<string, string> = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "tmpl-cli-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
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
