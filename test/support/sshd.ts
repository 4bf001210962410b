import { execFileSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Machine, type MachineOptions, startJanitor, startMachine } from "./machine.js";

/** Every account's password. */
export const PASSWORD = "correct horse";

/** The accounts: root; `deploy`, with sudo; `admin`, whose sudo wants the password; and `app`, without sudo. */
export interface SshdOptions extends MachineOptions {
  /** How many aliases, up to 250: web1 at 127.0.0.1, web2 at 127.0.0.2… Default: 1. */
  hosts?: number;
  /** Makes each alias a machine of its own, with its own /etc, homes, journals and sshd. Default: they share one. */
  separate?: boolean;
  /** Who the aliases log in as. Default: `deploy`. */
  user?: string;
  /** Lines for sshd_config, which win over ours. */
  config?: string[];
  /** Serve with Dropbear in place of OpenSSH. */
  dropbear?: boolean;
}

export interface Sshd {
  /** The aliases. */
  hosts: string[];
  port: number;
  /** An SSH configuration for `-F` with the aliases. It names the key and known_hosts below for every host. */
  sshConfig: string;
  /** A private key that every account accepts, through /etc/ssh/authorized_keys. */
  identityFile: string;
  knownHosts: string;
  /** The public host key of every alias. */
  hostKey: string;
  /** A folder that anyone may write, at the same path here and on every machine. */
  scratch: string;
  address(host?: string): string;
  /** A connection to an alias. Default: web1, here and below. */
  connection(host?: string): { host: string; sshConfig: string };
  /** Runs `sh -e` as root on an alias's machine, without SSH. sshd reads /etc/ssh/sshd_config; see /run/sshd.pid. */
  run(script: string, host?: string): Promise<string>;
  /** Where this process finds a path of an alias's machine, such as /home/deploy/.profile. */
  path(inside: string, host?: string): string;
  /** What the server has logged. */
  log(host?: string): string;
  /** Ends every process and mount, and removes the files. The death of this process does the same. */
  stop(): Promise<void>;
}

/** sshd cannot listen on more addresses. */
const ADDRESSES_PER_DAEMON = 16;

/** Starts real SSH servers on loopback, on machines that share nothing of their configuration with this one. */
export async function startSshd(options: SshdOptions = {}): Promise<Sshd> {
  const folder = mkdtempSync(join(tmpdir(), "tmpl-sshd-"));
  const janitor = startJanitor(folder);
  const hosts = Array.from({ length: options.hosts ?? 1 }, (_, index) => `web${index + 1}`);
  const machines = new Map<string, Machine>();
  const swept = once(janitor, "exit");
  const stop = async (): Promise<void> => {
    await Promise.all([...machines.values()].map((machine) => machine.stop()));
    janitor.stdin?.destroy();
    await swept;
  };
  const machineOf = (host = "web1"): Machine => {
    const machine = machines.get(options.separate ? host : "web1");
    if (machine === undefined || !hosts.includes(host)) throw new Error(`There is no host ${host}.`);
    return machine;
  };

  try {
    const port = await freePort();
    const files = writeFiles(folder, hosts, port, options);
    for (const group of chunks(options.separate ? hosts.map((host) => [host]) : [hosts], 8)) {
      await Promise.all(
        group.map(async (served) => {
          const machine = await startMachine(join(folder, served[0]), options);
          machines.set(served[0], machine);
          await machine.run(daemonScript(folder, served, port, options));
        }),
      );
    }
    return {
      ...files,
      hosts,
      port,
      address,
      connection: (host = "web1") => ({ host, sshConfig: files.sshConfig }),
      run: (script, host) => machineOf(host).run(script),
      path: (inside, host) => machineOf(host).path(inside),
      log: (host) => readFileSync(machineOf(host).path("/var/log/sshd.log"), "utf8"),
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** A port of loopback that nothing listens on, from below the range that the kernel gives to clients. */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = randomInt(10_000, 32_000);
    const server = createServer();
    const free = await new Promise((resolve) => {
      server.once("error", () => resolve(false)).listen(port, "127.0.0.1", () => server.close(() => resolve(true)));
    });
    if (free) return port;
  }
}

/** Makes a key pair with ssh-keygen, and gives the public key. */
export function generateKey(path: string, ...flags: string[]): string {
  execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-C", "", ...flags, "-f", path]);
  return readFileSync(`${path}.pub`, "utf8").trim();
}

type Files = Pick<Sshd, "sshConfig" | "identityFile" | "knownHosts" | "hostKey" | "scratch">;

function writeFiles(folder: string, hosts: string[], port: number, options: SshdOptions): Files {
  const names = ["ssh_config", "id_ed25519", "known_hosts", "scratch"];
  const [sshConfig, identityFile, knownHosts, scratch] = names.map((name) => join(folder, name));
  chmodSync(folder, 0o755);
  mkdirSync(scratch);
  chmodSync(scratch, 0o777);
  generateKey(identityFile);
  const hostKey = generateKey(join(folder, "host_key"));
  const write = (path: string, lines: string[]): void => writeFileSync(path, `${lines.join("\n")}\n`);
  write(
    knownHosts,
    hosts.map((host) => `[${address(host)}]:${port} ${hostKey}`),
  );
  write(sshConfig, [
    ...hosts.flatMap((host) => [`Host ${host}`, `  HostName ${address(host)}`, `  Port ${port}`]),
    "Host *",
    `  User ${options.user ?? "deploy"}`,
    `  IdentityFile ${identityFile}`,
    "  IdentitiesOnly yes",
    "  IdentityAgent none",
    `  UserKnownHostsFile ${knownHosts}`,
    "  GlobalKnownHostsFile /dev/null",
  ]);
  write(join(folder, "sshd_config"), [
    ...(options.config ?? []),
    `HostKey ${join(folder, "host_key")}`,
    "AuthorizedKeysFile /etc/ssh/authorized_keys",
    "PermitRootLogin yes",
    "KbdInteractiveAuthentication no",
    "Subsystem sftp internal-sftp",
    // Aliases of one sshd stand for hosts that would each have their own ten pending logins.
    ...(hosts.length > 1 && !options.separate ? ["MaxStartups 200"] : []),
  ]);
  return { sshConfig, identityFile, knownHosts, hostKey, scratch };
}

/** Addresses are arguments, so that no configuration that a test deploys can listen beyond loopback. */
function daemonScript(folder: string, hosts: string[], port: number, { dropbear }: SshdOptions): string {
  const daemons = chunks(hosts, dropbear ? 8 : ADDRESSES_PER_DAEMON).map((group, index) => {
    const pidFile = `/run/sshd${index || ""}.pid`;
    const listen = group.map((host) => `${dropbear ? "-p " : "-o ListenAddress="}${address(host)}:${port}`).join(" ");
    const daemon = dropbear
      ? `dropbear -F -E -r /run/host_key -P ${pidFile} ${listen}`
      : `/usr/sbin/sshd -D -e -o PidFile=${pidFile} ${listen}`;
    return `setsid ${daemon} >>/var/log/sshd.log 2>&1 &
      until [ -s ${pidFile} ]; do kill -0 $! || { cat /var/log/sshd.log; exit 1; }; sleep 0.01; done`;
  });
  const dropbearKeys = `dropbearconvert openssh dropbear '${folder}/host_key' /run/host_key
    for home in /home/*; do install -D -m 644 /etc/ssh/authorized_keys "$home/.ssh/authorized_keys"; done`;
  return [dropbear ? dropbearKeys : "", ...daemons].join("\n");
}

function address(host = "web1"): string {
  return `127.0.0.${host.slice("web".length)}`;
}

function chunks<Item>(items: Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}
