import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { basename, delimiter, join } from "node:path";
import { execa } from "execa";
import { expect, inject, onTestFinished } from "vitest";
import { type Files, writeFiles } from "../../support/folders.js";
import { closedPort } from "../../support/ports.js";
import { type SshdOptions, startSshd } from "../../support/sshd.js";
import { CHECKOUT } from "./install.js";

/** Servers that last as long as the test. */
export async function servers(options: SshdOptions = {}) {
  const sshd = await startSshd(options);
  onTestFinished(() => sshd.stop());
  return sshd;
}

/** The servers' SSH configuration, but for one host that refuses connections. */
export async function withClosed(sshd, host: string) {
  return `Host ${host}\nPort ${await closedPort(sshd.address(host))}\n${readFileSync(sshd.sshConfig)}`;
}

/** The files of a project whose program is this JavaScript, with `pulumi` and `tmpl` in scope. */
export function program(code: string) {
  return {
    "Pulumi.yaml": "name: app\nruntime: { name: nodejs, options: { typescript: false } }\nmain: index.cjs\n",
    "package.json": "{}",
    "index.cjs": `const pulumi = require("@pulumi/pulumi");\nconst tmpl = require("pulumi-tmpl");\n${code}\n`,
  };
}

/** The files of a project that runs the package's own program, which takes all from the stack's settings. */
export const NO_CODE = program('require("pulumi-tmpl/program");');

/** A configuration that renders the template `t` to each of these paths. */
export function filesAt(...paths: string[]) {
  return `files: [${paths.map((path) => `{ dst: ${path}, src: t }`)}]`;
}

/** A user's folder, with a home, journal and backend of its own. Without a Pulumi.yaml it has no backend. */
export class Folder {
  readonly root: string;
  readonly env: Record<string, string | undefined>;

  constructor(files: Files = {}, { example = "", installed = inject("installed") } = {}) {
    this.root = mkdtempSync(join(installed, "project-"));
    // A host's script outlives a command that is killed, and may still be writing here.
    onTestFinished(() => rm(this.root, { recursive: true, force: true, maxRetries: 10 }));
    if (example) {
      const isTracked = (path) => !/node_modules|\.pulumi|Pulumi\..+\.yaml/.test(path.slice(CHECKOUT.length));
      cpSync(join(CHECKOUT, "examples", example), this.root, { recursive: true, filter: isTracked });
    }
    this.write({ ".home/.keep": "", ...files });
    const isProject = example !== "" || "Pulumi.yaml" in files;
    // One for each installation, since two would push each other out of the cache of compiled code.
    const TMPDIR = join(inject("temporary"), basename(installed));
    mkdirSync(TMPDIR, { recursive: true });
    this.env = {
      PATH: [join(installed, "node_modules", ".bin"), process.env.PATH].join(delimiter),
      HOME: this.path(".home"),
      // The engine takes the home from the user database, not from HOME.
      PULUMI_HOME: this.path(".home/.pulumi"),
      TMPDIR,
      LANG: "C.UTF-8",
      // The engine is started hundreds of times, and would spend a third of each start collecting garbage.
      GOGC: "400",
      PULUMI_TMPL_JOURNAL: this.path(".home/journal"),
      PULUMI_SKIP_UPDATE_CHECK: "true",
      PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
      ...(isProject && { PULUMI_BACKEND_URL: `file://${this.root}`, PULUMI_CONFIG_PASSPHRASE: "test" }),
    };
  }

  path(name: string) {
    return join(this.root, name);
  }

  read(name: string) {
    return readFileSync(this.path(name), "utf8");
  }

  write(files: Files) {
    writeFiles(this.root, files);
  }

  edit(name: string, from: string | RegExp, to: string) {
    const edited = this.read(name).replace(from, () => to);
    expect(edited, `${name} holds ${from}`).not.toBe(this.read(name));
    this.write({ [name]: edited });
  }

  /** Starts a command, given as words between spaces and any that hold spaces. */
  start(command: string, options = {}, more: string[] = []) {
    const [file, ...args] = [...command.split(" "), ...more];
    const common = { cwd: this.root, env: this.env, extendEnv: false, stdin: "ignore", all: true, reject: false };
    return execa(file, args, { ...common, ...options });
  }

  /** Runs a command, checks its exit code, and gives all that it printed. */
  async run(command: string, exitCode: number | "fails" = 0, options = {}) {
    const result = await this.start(command, options);
    if (exitCode === "fails") expect(result.exitCode, `${command}\n${result.all}`).toBeGreaterThan(0);
    else expect(result.exitCode, `${command}\n${result.all}`).toBe(exitCode);
    return result.all;
  }

  async json(command: string, exitCode = 0) {
    const result = await this.start(command);
    expect(result.exitCode, `${command}\n${result.all}`).toBe(exitCode);
    return JSON.parse(result.stdout);
  }

  /** Plain `pulumi up`. */
  up(flags = "", exitCode: number | "fails" = 0) {
    return this.run(`pulumi up --yes --skip-preview ${flags}`.trim(), exitCode);
  }

  /** The text of the state of the project's only stack. Reading the backend's file spares a start of the engine. */
  state() {
    const names = readdirSync(this.path(".pulumi/stacks/app")).filter((name) => name.endsWith(".json"));
    expect(names).toHaveLength(1);
    return this.read(`.pulumi/stacks/app/${names[0]}`);
  }

  /** Our resources in that state, by name. */
  resources() {
    const { checkpoint } = JSON.parse(this.state());
    const ours = (checkpoint.latest?.resources ?? []).filter(({ type }) => type.includes("dynamic/tmpl"));
    return Object.fromEntries(ours.map((resource) => [resource.urn.split("::").at(-1), resource]));
  }
}

/** Every path below a folder of a host, with what would change if it were rewritten. */
export function snapshot(sshd, folder: string, host?: string) {
  return sshd.run(`find ${folder} ! -type d -printf '%p %i %T@ %u:%g %m %s %l\\n' | sort`, host);
}

/** How often the engine's closing diagnostics say something. Its progress lines repeat each of them. */
export function occurrences(output: string, part: string) {
  return output.slice(output.indexOf("Diagnostics:")).split(part).length - 1;
}

/** A project with no code, whose stack `all` is the inventory's hosts. Both `pulumi` and the command can deploy it. */
export async function sharedProject(sshd, files: Files, more = {}) {
  const settings = { config: "config", inventory: "hosts.ini", sshConfig: "ssh_config", ...more };
  const project = new Folder({
    ...NO_CODE,
    "Pulumi.all.yaml": JSON.stringify({ config: settings }),
    "hosts.ini": "web1\n",
    ssh_config: readFileSync(sshd.sshConfig),
    ...files,
  });
  await project.run("pulumi stack init all");
  return project;
}

/** Starts a command on a terminal, and resolves when it has asked its question. */
export async function asking(project: Folder, command: string) {
  const running = project.start("script", { stdin: "pipe", env: { ...project.env, NO_COLOR: "1", SHELL: "/bin/sh" } }, [
    "-qefc",
    command,
    "/dev/null",
  ]);
  let output = "";
  running.stdout.on("data", (chunk) => (output += chunk));
  const asked = (count: number) =>
    expect
      .poll(() => output.split("[y/N]").length - 1 >= count || running.exitCode !== null, { timeout: 120_000 })
      .toBe(true);
  await asked(1);
  return { running, asked, output: () => output, answer: (text: string) => void running.stdin.write(`${text}\n`) };
}
