// The machines of one sequence: their doors, their trees, and the gate at which a run is killed.
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { vi } from "vitest";
import { freePort, type Sshd } from "../../support/sshd.js";
import { servers } from "../support/project.js";
import { type Door, ORIGINAL_TREE } from "./site.js";

export interface Entry {
  kind: "file" | "link" | "folder";
  owner: string;
  mode: string;
  content?: string;
  target?: string;
}

/** By `host:location`. */
export type Tree = Map<string, Entry>;

export const CHECK = "sh /run/gate/gate.sh check";
const JOURNALS = ["/home/deploy/.local", "/var/lib/pulumi-tmpl"];
const NAMES = { 0: "root", 42001: "deploy", 42002: "admin", 42003: "app" };

export class Hosts {
  private readonly ports: Map<string, number>;
  /** The processes of each machine that are no part of a run. */
  private readonly residents: Map<string, string[]>;

  static async start(count: number) {
    const sshd = await servers({ hosts: count, separate: true });
    for (const host of sshd.hosts) {
      await sshd.run(`${ORIGINAL_TREE}; install -d -m 777 /run/gate; cp /run/sshd.pid /run/door-0-0.pid`, host);
      writeFileSync(sshd.path("/run/gate/gate.sh", host), readFileSync(join(__dirname, "gate.sh")));
    }
    writeFileSync(sshd.knownHosts, `* ${sshd.hostKey}\n`);
    return new Hosts(sshd);
  }

  private constructor(readonly sshd: Sshd) {
    this.ports = new Map(sshd.hosts.map((host) => [`${host}:0`, sshd.port]));
    this.residents = new Map(sshd.hosts.map((host) => [host, this.processes(host)]));
  }

  route({ host, address, port }: Door) {
    return {
      address: this.sshd.address(host).replace("127.0.0", `127.0.${address}`),
      port: this.ports.get(`${host}:${port}`),
    };
  }

  /** Starts one more sshd on the same machine. */
  async open(door: Door) {
    if (this.route(door).port === undefined) this.ports.set(`${door.host}:${door.port}`, await freePort());
    const { address, port } = this.route(door);
    const pid = await this.sshd.run(
      `setsid /usr/sbin/sshd -D -e -o PidFile=${pidFile(door)} -o ListenAddress=${address}:${port} >>/var/log/sshd.log 2>&1 &
      until [ -s ${pidFile(door)} ]; do kill -0 $!; sleep 0.01; done; cat ${pidFile(door)}`,
      door.host,
    );
    this.residents.get(door.host).push(pid.trim());
  }

  async close(door: Door) {
    const script = `read -r pid <${pidFile(door)}; kill $pid; while [ -e /proc/$pid/fd/0 ]; do sleep 0.01; done`;
    await this.sshd.run(script, door.host);
  }

  /** Everything below /home but the journal. */
  snapshot(): Tree {
    const tree: Tree = new Map();
    const visit = (host: string, location: string) => {
      if (JOURNALS.includes(location)) return;
      const path = this.sshd.path(location, host);
      const stat = lstatSync(path);
      const entry = {
        owner: `${NAMES[stat.uid]}:${NAMES[stat.gid]}`,
        mode: (stat.mode & 0o7777).toString(8).padStart(4, "0"),
      };
      const put = (rest) => tree.set(`${host}:${location}`, { ...entry, ...rest });
      if (stat.isSymbolicLink()) put({ kind: "link", target: posix.resolve(location, "..", readlinkSync(path)) });
      else if (stat.isFile()) put({ kind: "file", content: readFileSync(path, "utf8") });
      else {
        put({ kind: "folder" });
        for (const name of readdirSync(path)) visit(host, `${location}/${name}`);
      }
    };
    for (const host of this.sshd.hosts) visit(host, "/home");
    return tree;
  }

  /** The texts of hand edits that a machine still has, in place or in a journal. */
  async handEdits(host: string) {
    const found = await this.sshd.run(`grep -rshx 'hand edit [0-9]*' /home ${JOURNALS.join(" ")} || true`, host);
    return found.split("\n");
  }

  tamper({ host, location, text }: { host: string; location: string; text?: string }) {
    if (text === undefined) rmSync(this.sshd.path(location, host));
    else writeFileSync(this.sshd.path(location, host), text);
  }

  gate(host: string) {
    const path = (name) => this.sshd.path(`/run/gate/${name}`, host);
    return {
      arm: () => writeFileSync(path("armed"), ""),
      isReached: () => existsSync(path("reached")),
      killScript: () => this.sshd.run("sh /run/gate/gate.sh kill", host),
      open: () => writeFileSync(path("open"), ""),
      reset: () => {
        for (const name of ["armed", "reached", "open"]) rmSync(path(name), { force: true });
      },
    };
  }

  /** Waits until no login, and nothing that one started, is left. */
  async rest() {
    const isIdle = (host) => this.processes(host).every((pid) => this.residents.get(host).includes(pid));
    await vi.waitUntil(() => this.sshd.hosts.every(isIdle), { timeout: 120_000, interval: 20 });
  }

  private processes(host: string) {
    return readdirSync(this.sshd.path("/proc", host)).filter((name) => /^\d+$/.test(name));
  }
}

function pidFile({ address, port }: Door) {
  return `/run/door-${address}-${port}.pid`;
}
