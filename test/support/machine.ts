import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { text } from "node:stream/consumers";

export interface MachineOptions {
  /** More accounts, as name and login shell. */
  users?: Record<string, string>;
  /** The tools that logins and sudo find. With BusyBox's or toybox's they find nothing else but `sh` and sudo. */
  tools?: "GNU" | "BusyBox" | "toybox" | "uutils";
  /** Another program, such as "bash" or "busybox", to be the `sh` among those tools, or without them to be /bin/sh. */
  sh?: string;
}

/** A private mount and PID namespace, in which /etc is an overlay and /home, /run, /var/lib and /var/log are scratch. */
export interface Machine {
  /** Runs sh as root inside, and gives its output. Rejects if it fails. A daemon must redirect its output. */
  run(script: string): Promise<string>;
  /** Where this process finds a path of the machine. A link with an absolute target leads out of it. */
  path(inside: string): string;
  stop(): Promise<void>;
}

const ENVIRONMENT = { PATH: "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", HOME: "/home/root" };

/** The folders that stay in sight though /home is hidden. */
const KEPT = [
  join(__dirname, "..", ".."),
  dirname(dirname(process.execPath)),
  ...(process.env.PATH ?? "").split(delimiter).filter((folder) => existsSync(join(folder, "pulumi"))),
];

/** Needs root. The folder's parent holds `sshd_config` and `id_ed25519.pub`. */
export async function startMachine(folder: string, options: MachineOptions): Promise<Machine> {
  mkdirSync(folder, { mode: 0o755 });
  const users = Object.entries(options.users ?? {}).map(([name, shell]) => `${name}:${shell}`);
  const namespace = ["--mount", "--pid", "--fork", "--kill-child", "--mount-proc"];
  const child = spawn("unshare", [...namespace, "sh", join(__dirname, "machine.sh"), folder, ...users], {
    env: {
      ...ENVIRONMENT,
      MACHINE_TOOLS: options.tools ?? "",
      MACHINE_SH: options.sh ?? "",
      MACHINE_KEEP: KEPT.join("\n"),
    },
    detached: true,
  });
  const exited = once(child, "exit");
  const complaints = text(child.stderr);
  if (!(await Promise.race([once(child.stdout, "data"), exited.then(() => false)]))) {
    throw new Error(`Cannot make a private namespace, which takes root: ${await complaints}`);
  }
  const init = readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").trim();
  return {
    run: (script) => runInside(init, script),
    path: (inside) => join(`/proc/${init}/root`, inside),
    stop: async () => {
      child.stdin.destroy();
      await exited;
    },
  };
}

/** Removes a folder when its standard input is closed, which the death of this process does too. */
export function startJanitor(folder: string): ChildProcess {
  const script = 'read -r _; rm -rf "$1" || { sleep 1; chattr -R -i -a "$1"; rm -rf "$1"; }';
  return spawn("sh", ["-c", script, "sh", folder], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
}

async function runInside(init: string, script: string): Promise<string> {
  const child = spawn("nsenter", ["--target", init, "--mount", "--pid", "sh", "-ec", script], {
    env: ENVIRONMENT,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  if (status !== 0) throw new Error(`Exit code ${status} from: ${script}\n${stdout}${stderr}`);
  return stdout;
}
