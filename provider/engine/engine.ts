import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { ExitCode, TmplError } from "../common/index.js";
import type { MayInstall } from "./install.js";
import { PACKAGE_FOLDER, requireEngine } from "./install.js";
import { prepareProject } from "./project.js";
import { createStackFile } from "./shortcuts/file-backend.js";
import type { Project } from "./types.js";

export interface Setup {
  environment: Record<string, string>;
  /** A private folder that lasts as long as this process. */
  scratch: string;
}

/** The `pulumi` command for one project. Nothing is looked for, or written, until it is first needed. */
export class Engine {
  #setup?: Promise<Setup>;

  constructor(
    readonly project: Project,
    private readonly mayInstall: MayInstall,
  ) {}

  setUp(): Promise<Setup> {
    this.#setup ??= requireEngine(this.mayInstall).then(() => {
      const environment = prepareProject(this.project);
      const scratch = mkdtempSync(join(tmpdir(), "pulumi-tmpl-"));
      process.once("exit", () => rmSync(scratch, { recursive: true, force: true }));
      return { scratch, environment: { ...environment, NODE_PATH: linkModules(scratch) } };
    });
    return this.#setup;
  }

  async createStack(stack: string): Promise<void> {
    await this.setUp();
    if (!createStackFile(this.project, stack)) await this.run(stack, ["stack", "init", "--no-select"]);
  }

  /**
   * Runs a command that reads or replaces stored data. The Automation API would pass decrypted state through a
   * temporary file, where this uses pipes. Resolves to `undefined` if there is no such stack.
   */
  async run(stack: string, args: string[], input?: string): Promise<string | undefined> {
    const [{ environment }, { execa }] = await Promise.all([this.setUp(), import("execa")]);
    const { stdout, stderr, failed } = await execa("pulumi", [...args, `--stack=${stack}`, "--non-interactive"], {
      cwd: this.project.folder,
      env: environment,
      input: input ?? "",
      maxBuffer: Number.POSITIVE_INFINITY,
      reject: false,
    });
    if (!failed) return stdout;
    if (/no stack named/.test(stderr)) return undefined;
    throw engineFailure(stack, stderr);
  }
}

/** The engine's own complaint, without its progress lines. */
export function engineFailure(stack: string, output: string): TmplError {
  const start = output.search(/^\s*error: /m);
  const complaint = output
    .slice(Math.max(start, 0))
    .split(/\n\s*(?:Resources|Outputs):|\n err\?:/)[0]
    .replace(/^\s*error: /, "")
    .trim();
  return new TmplError(ExitCode.engine, `Pulumi failed on the stack ${stack}: ${complaint}`);
}

/** The provider's process looks for modules from the project's folder, where a global install is not to be found. */
function linkModules(scratch: string): string {
  const modules = join(scratch, "modules");
  mkdirSync(join(modules, "@pulumi"), { recursive: true });
  symlinkSync(PACKAGE_FOLDER, join(modules, "pulumi-tmpl"));
  symlinkSync(dirname(require.resolve("@pulumi/pulumi/package.json")), join(modules, "@pulumi", "pulumi"));
  return [modules, process.env.NODE_PATH].filter(Boolean).join(delimiter);
}
