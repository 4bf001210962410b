// The operator's side of one sequence: the repository, its state, and the commands that run in it.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { vi } from "vitest";
import { Folder, NO_CODE } from "../support/project.js";
import { CHECK, type Hosts } from "./hosts.js";
import { type Layout, SERVICES, type Site } from "./site.js";
import type { Step } from "./steps.js";

export interface Result {
  command: string;
  /** Absent if the client was killed. */
  exitCode?: number;
  output: string;
  /** A run that ends before any `check` is not killed. */
  killed?: "client" | "script";
}

/** Catches a hang while there is still time to tell the story. */
const RUN_LIMIT = 180_000;

export class Client {
  private readonly folder = new Folder();
  private mayLackStack = true;

  constructor(
    private readonly layout: Layout,
    private readonly hosts: Hosts,
    private site: Site,
  ) {
    if (layout.state === "project") {
      mkdirSync(this.folder.path("backend"));
      const backend = `file://${this.folder.path("backend")}`;
      Object.assign(this.folder.env, { PULUMI_BACKEND_URL: backend, PULUMI_CONFIG_PASSPHRASE: "test" });
    }
    this.declare(site);
  }

  /** Moves and rewrites the repository. */
  declare(site: Site) {
    const { folder } = this;
    if (site.repository !== this.site.repository)
      renameSync(folder.path(this.site.repository), folder.path(site.repository));
    this.site = site;
    const services = Object.fromEntries(SERVICES.map((name) => [name, { check: CHECK }]));
    const files = site.mappings.map((mapping) => ({ ...mapping, src: "file.j2" }));
    const texts = {
      "config/tmpl.yaml": JSON.stringify({ deploy: { services }, files }),
      "config/file.j2": "{{ this.text }} on {{ hostname }}",
      ...this.connectionFiles(),
      ...(this.layout.state === "project" && this.projectFiles()),
    };
    for (const [name, text] of Object.entries(texts)) folder.write({ [`${site.repository}/${name}`]: text });
  }

  loseState() {
    const state = this.layout.state === "project" ? "backend/.pulumi" : `${this.site.repository}/config/.pulumi-tmpl`;
    rmSync(this.folder.path(state), { recursive: true, force: true });
    this.mayLackStack = true;
  }

  /** Makes a step's run, and returns once both sides are at rest. */
  async run({ run, kill }: Step): Promise<Result> {
    const command = this.commandFor(run);
    if (command.startsWith("pulumi ") && this.mayLackStack) await this.prepare("pulumi stack select --create all");
    const gate = kill && this.hosts.gate(kill.host);
    gate?.arm();
    const running = this.start(command);
    let killed: Result["killed"];
    if (gate) {
      const hasEnded = () => running.exitCode !== null || running.signalCode !== null;
      await vi.waitUntil(() => gate.isReached() || hasEnded(), { timeout: 2 * RUN_LIMIT, interval: 20 });
      if (!hasEnded()) killed = kill.side;
      if (killed === "client") killFamily(running.pid);
      if (killed === "script") await gate.killScript();
      gate.open();
    }
    const { exitCode, all: output } = await running;
    await this.hosts.rest();
    gate?.reset();
    if (killed === "client" && this.layout.state === "project") await this.prepare("pulumi cancel --yes --stack all");
    if (exitCode === 0 && run !== "rollback") this.mayLackStack = false;
    return { command, exitCode, output, killed };
  }

  diff() {
    return this.start(`pulumi-tmpl diff --exit-code ${this.flags()}`);
  }

  private commandFor(run: Step["run"]) {
    const plain = "pulumi up --yes --skip-preview --stack all";
    if (run === "pulumi" || run === "refresh") return run === "refresh" ? `${plain} --refresh` : plain;
    // Given only a stack, rollback is documented to take its hosts from the state, which may be lost.
    const inventory = run === "rollback" && this.layout.state === "project" ? " -i hosts.ini" : "";
    return `pulumi-tmpl ${run} -y ${this.flags()}${inventory}`;
  }

  private flags() {
    const { state } = this.layout;
    if (state === "project") return "--stack all";
    // A generated name depends on the repository's place, so a state that is lost after a move would be a stranger's.
    const flags = `config -i hosts.ini -F ssh_config --project app --resource-per ${this.site.resourcePer}`;
    return state === "embedded" ? `${flags} --stack all` : flags;
  }

  private start(command: string) {
    return this.folder.start(command, {
      cwd: this.folder.path(this.site.repository),
      detached: true,
      timeout: RUN_LIMIT,
    });
  }

  private async prepare(command: string) {
    const { exitCode, all } = await this.start(command);
    if (exitCode !== 0) throw new Error(`${command} failed:\n${all}`);
  }

  private connectionFiles() {
    const { login, doors } = this.site;
    const user = `ansible_user=${login === "root" ? "root" : "deploy"} ansible_become=${login === "sudo"}`;
    const routes = doors.map((door) => ({ host: door.host, ...this.hosts.route(door) }));
    const common = readFileSync(this.hosts.sshd.sshConfig, "utf8").replace(/^.*(?=Host \*)/s, "");
    const inInventory = this.layout.routes === "inventory";
    const line = ({ host, address, port }) =>
      `${host} ${user}${inInventory ? ` ansible_host=${address} ansible_port=${port}` : ""}\n`;
    const alias = ({ host, address, port }) => (inInventory ? "" : `Host ${host}\nHostName ${address}\nPort ${port}\n`);
    return { "hosts.ini": routes.map(line).join(""), ssh_config: routes.map(alias).join("") + common };
  }

  private projectFiles() {
    const settings = {
      config: "config",
      inventory: "hosts.ini",
      sshConfig: "ssh_config",
      resourcePer: this.site.resourcePer,
    };
    const lines = Object.entries(settings).map(([key, value]) => `  ${key}: { value: ${value} }\n`);
    return { ...NO_CODE, "Pulumi.yaml": `${NO_CODE["Pulumi.yaml"]}config:\n${lines.join("")}` };
  }
}

/** Kills a process group, and then its descendants: the engine's plugins have groups of their own, and would linger. */
function killFamily(leader: number) {
  for (const pid of [-leader, ...descendants(leader)]) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has died with its group.
    }
  }
}

function descendants(pid: number): number[] {
  const children = (task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").match(/\d+/g) ?? [];
  try {
    const own = readdirSync(`/proc/${pid}/task`).flatMap(children).map(Number);
    return [...own, ...own.flatMap(descendants)];
  } catch {
    // It has ended meanwhile.
    return [];
  }
}
