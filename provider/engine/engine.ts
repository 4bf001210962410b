import { mkdirSync, mkdtempSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { scratchFolder } from "../common/index.js";
import { runPulumi } from "./command.js";
import { engineFailure } from "./failure.js";
import type { MayInstall } from "./install.js";
import { PACKAGE_FOLDER, requireEngine } from "./install.js";
import { refusePlantedPackages } from "./planted.js";
import { prepareProject } from "./project.js";
import { stackFileOf } from "./project-files.js";
import { createStackFile } from "./shortcuts/file-backend.js";
import { leanEngine } from "./shortcuts/lean-engine.js";
import { readStackFile } from "./stack-file.js";
import type { Project } from "./types.js";

export interface Setup {
  environment: Record<string, string>;
  /** A private folder that lasts as long as this process. */
  scratch: string;
}

/** The `pulumi` command for one project. Nothing is looked for, or written, until it is first needed. */
export class Engine {
  #scratch?: Promise<string>;
  #setup?: Promise<Setup>;
  readonly #closers: (() => void)[] = [];

  constructor(
    readonly project: Project,
    private readonly mayInstall: MayInstall,
  ) {}

  setUp(): Promise<Setup> {
    this.#setup ??= this.#find().then((scratch) => {
      const prepared = { ...prepareProject(this.project), NODE_PATH: linkModules(scratch) };
      const environment = { ...prepared, ...leanEngine(this.project, prepared, scratch) };
      refusePlantedPackages(this.project.programFolder);
      return { scratch, environment };
    });
    return this.#setup;
  }

  onClose(step: () => void): void {
    this.#closers.push(step);
  }

  /** Ends whatever would keep this process alive. */
  close(): void {
    for (const step of this.#closers.splice(0)) step();
  }

  /** An empty private folder that lasts as long as this process. This writes nothing in the project. */
  async newFolder(): Promise<string> {
    return mkdtempSync(join(await this.#find(), "folder-"));
  }

  async createStack(stack: string): Promise<void> {
    await this.setUp();
    if (createStackFile(this.project, stack)) return;
    // Unless it is told, the engine replaces the key that the file's secrets are encrypted with.
    const provider = readStackFile(stackFileOf(this.project, stack)).key?.secretsprovider;
    await this.run(stack, ["stack", "init", "--no-select", ...(provider ? [`--secrets-provider=${provider}`] : [])]);
  }

  /**
   * Runs a command that reads or replaces stored data. The Automation API would pass decrypted state through a
   * temporary file, where this uses pipes. Resolves to `undefined` if there is no such stack.
   */
  async run(stack: string, args: string[], input?: string): Promise<string | undefined> {
    const { environment } = await this.setUp();
    const { stdout, stderr, failed } = await runPulumi(
      { folder: this.project.folder, environment },
      [...args, `--stack=${stack}`],
      input,
    );
    if (!failed) return stdout;
    if (/no stack named/.test(stderr)) return undefined;
    throw engineFailure(this.project, stack, stderr);
  }

  #find(): Promise<string> {
    this.#scratch ??= requireEngine(this.mayInstall).then(scratchFolder);
    return this.#scratch;
  }
}

/** The provider's process looks for modules from the project's folder, where a global install is not to be found. */
function linkModules(scratch: string): string {
  const modules = join(scratch, "modules");
  mkdirSync(join(modules, "@pulumi"), { recursive: true });
  symlinkSync(PACKAGE_FOLDER, join(modules, "pulumi-tmpl"));
  symlinkSync(dirname(require.resolve("@pulumi/pulumi/package.json")), join(modules, "@pulumi", "pulumi"));
  return [modules, process.env.NODE_PATH].filter(Boolean).join(delimiter);
}
