import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { newRunId, openHost } from "../../provider/host/index.js";
import type { Deployment, Host } from "../../provider/host/types.js";
import { contentFromBytes } from "../../provider/plan/content.js";
import { connect } from "../../provider/transport/index.js";
import { startProxy, type TcpProxy } from "../support/proxy.js";
import type { Sshd } from "../support/sshd.js";
import { prepared, sharing, treeOf, withPrelude } from "./site.js";
import { standIn } from "./stand-ins.js";
import type { Version, Workload } from "./workloads.js";

export type FaultKind = "cut" | "kill" | "client" | "full";

export interface Fault {
  kind: FaultKind;
  /** Which call of a tool, from 1. */
  at: number;
  when: "before" | "after";
}

/** A service's files and their journal on one small disk, reached through tools that can bring about a fault. */
export class Rig {
  readonly host: Host;
  readonly scope = { stack: "tests/faults", host: "web1" };
  private readonly disk: string;
  private readonly faults: string;
  private readonly prelude: string;
  private readonly faulty: Host;

  private constructor(
    private readonly sshd: Sshd,
    readonly proxy: TcpProxy,
    private readonly folder: string,
    readonly workload: Workload,
  ) {
    this.disk = join(folder, "disk");
    this.faults = join(folder, "faults");
    const journal = `PULUMI_TMPL_JOURNAL=${this.disk}/journal`;
    this.prelude = `${journal}; export FAULTS=${this.faults} DISK=${this.disk}\n${standIn("faulty-tool.sh", folder)}`;
    this.host = openHost(prepared(sshd, journal), "web1");
    const proxied = connect({ ...sshd.connection(), port: proxy.port, hostKey: sshd.hostKey });
    this.faulty = openHost(withPrelude(proxied, this.prelude), "web1");
  }

  static async start(sshd: Sshd, name: string, workload: Workload): Promise<Rig> {
    const folder = join(sshd.scratch, name);
    for (const part of ["disk", "faults"]) mkdirSync(join(folder, part), { recursive: true });
    await sshd.run(
      `cd ${folder}; mount -t tmpfs -o size=8m tmpfs disk; mkdir -m ${sharing(sshd)} disk/site; cd disk/site; ${workload.prepare}`,
    );
    return new Rig(sshd, await startProxy({ target: sshd.port }), folder, workload);
  }

  deployment(version: Version, health = "true"): Deployment {
    const site = join(this.disk, "site");
    const files = Object.entries(this.workload.declared(version, site)).map(([name, [text, settings]]) => {
      const entry = { path: join(site, name), service: "web", ...settings };
      if (text === undefined) return entry;
      const source = join(this.folder, `${version}-${name.replace("/", "-")}`);
      writeFileSync(source, text);
      return { ...entry, content: contentFromBytes(text), source };
    });
    const reload = `PATH=\${REAL_PATH:-$PATH}; cat ${site}/main >${this.folder}/loading && mv ${this.folder}/loading ${this.folder}/loaded`;
    return {
      run: newRunId(),
      claim: { ...this.scope, resource: "only" },
      files,
      services: { web: { check: "true", reload, health, healthTimeout: 0 } },
    };
  }

  /** The tree that a version makes, in which the path named `mode` shows its mode in place of its content. */
  expected(version: Version): Record<string, string> {
    const site = join(this.disk, "site");
    const texts = Object.entries(this.workload.declared(version, site)).map(([name, [text]]) => [name, text]);
    return { ...Object.fromEntries(texts), ...this.workload.beside(version, site) };
  }

  tree(): Record<string, string> {
    const site = this.sshd.path(join(this.disk, "site"));
    return { ...treeOf(site), mode: (statSync(join(site, "mode")).mode & 0o777).toString(8) };
  }

  /** What the service last read. */
  loaded(): string {
    return readFileSync(join(this.folder, "loaded"), "utf8");
  }

  /** Locks and open transactions. */
  leftovers(): string[] {
    const list = (name: string): string[] => readdirSync(this.sshd.path(join(this.disk, "journal", name)));
    return [...list("pending"), ...list("lock").filter((name) => name !== "queue")];
  }

  freeDisk(): void {
    rmSync(this.sshd.path(join(this.disk, "filler")), { force: true });
  }

  /** Deploys with a fault, and waits until the host's script is gone. It may make too few calls to be struck. */
  async strike({ kind, at, when }: Fault, deployment: Deployment): Promise<{ struck: boolean; succeeded: boolean }> {
    const file = (name: string): string => join(this.faults, name);
    for (const name of ["struck", "resume"]) rmSync(file(name), { force: true });
    writeFileSync(file("calls"), "   0\n");
    writeFileSync(file("plan"), `${kind} ${at} ${when}\n`);
    const { outcome, interrupt } = kind === "client" ? this.inClient(deployment) : this.here(deployment);
    let succeeded: boolean | undefined;
    const ended = outcome.then((result) => {
      succeeded = result;
    });
    const session = (): string =>
      existsSync(file("struck")) ? readFileSync(file("struck"), "utf8").split(" ")[0] : "";

    while (succeeded === undefined && !session()) await sleep(2);
    if (kind === "cut" || kind === "client") {
      if (session()) interrupt();
      await ended;
      writeFileSync(file("resume"), "");
    }
    await ended;
    while (session() && existsSync(this.sshd.path(`/proc/${session()}/cwd`))) await sleep(2);
    return { struck: session() !== "", succeeded: Boolean(succeeded) };
  }

  private here(deployment: Deployment): { outcome: Promise<boolean>; interrupt(): void } {
    const outcome = this.faulty.deploy(deployment).then(
      ({ failures }) => failures.length === 0,
      () => false,
    );
    return { outcome, interrupt: () => this.proxy.cut() };
  }

  private inClient(deployment: Deployment): { outcome: Promise<boolean>; interrupt(): void } {
    const child = spawn(process.execPath, [join(__dirname, "fixtures/client.cjs")], {
      stdio: ["pipe", "ignore", "inherit"],
    });
    const files = deployment.files.map((file) => ({ ...file, content: undefined }));
    child.stdin.end(
      JSON.stringify({
        connection: this.sshd.connection(),
        prelude: this.prelude,
        deployment: { ...deployment, files },
      }),
    );
    return { outcome: once(child, "exit").then(() => false), interrupt: () => child.kill("SIGKILL") };
  }
}
