import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { type Files, makeFolder } from "../../support/folders.js";

interface Run {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A folder to run the commands in, with a home folder and a journal of its own. */
export class Desk {
  readonly folder: string;
  env: Record<string, string> = {};

  constructor(files: Files) {
    this.folder = makeFolder(files);
    mkdirSync(this.path("home"), { recursive: true });
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  /** `line` is split at its spaces, and starts with `tmpl`, `mkdot` or `pulumi-tmpl`. */
  run(line: string | string[], input = ""): Run {
    const [command, ...args] = typeof line === "string" ? line.split(" ") : line;
    const env = {
      PATH: process.env.PATH,
      HOME: this.path("home"),
      PULUMI_TMPL_JOURNAL: this.path("journal"),
      ...this.env,
    };
    const program = join(__dirname, `../../../dist/cli/bin/${command}.js`);
    const result = spawnSync(process.execPath, [program, ...args], { cwd: this.folder, env, input, encoding: "utf8" });
    const shorten = (text: string): string => text.replaceAll(`${this.folder}/`, "");
    return { status: result.status, stdout: shorten(result.stdout), stderr: shorten(result.stderr) };
  }

  /** Each file's bytes as Latin-1, and each link as `-> target`. */
  tree(name = "out"): Record<string, string> {
    const visit = (folder: string): [string, string][] =>
      readdirSync(folder, { withFileTypes: true }).flatMap((item): [string, string][] => {
        const path = join(folder, item.name);
        if (item.isDirectory()) return visit(path);
        const content = item.isFile() ? readFileSync(path, "latin1") : `-> ${readlinkSync(path)}`;
        return [[relative(this.path(name), path), content]];
      });
    return Object.fromEntries(visit(this.path(name)));
  }
}
