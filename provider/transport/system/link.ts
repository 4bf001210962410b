import { existsSync } from "node:fs";
import { Failure } from "../failure.js";
import type { Hop } from "../hop.js";
import type { Ending, Link, Shell } from "../link.js";
import { spawnShell } from "../process-shell.js";
import { quote } from "../quote.js";
import { Slots } from "../slots.js";
import { escapeTokens } from "./command.js";

/** ssh's exit code for a failure of its own. Our shells end with 0, whatever their script did. */
const SSH_FAILED = 255;
const CLOSE_TIMEOUT_MS = 5000;
const NO_SESSION = "pulumi-tmpl: the master gave no session";
const LONGEST_COMPLAINT = 1000;

/** One connection of the system's ssh, shared through its master's socket. */
export class SystemLink implements Link {
  readonly user: string;
  private readonly slots: Slots;
  private shells = 0;
  private retired = false;

  /** Without `master`, the connection is the user's own, and not ours to close. */
  constructor(
    private readonly hop: Hop,
    private readonly socket: string,
    private readonly master?: Shell,
    software?: string,
  ) {
    this.slots = new Slots(software);
    this.user = hop.settings.user;
    void master?.ended.then(() => this.retire());
  }

  get usable(): boolean {
    return !this.retired && existsSync(this.socket);
  }

  async openShell(command: string): Promise<Shell> {
    const free = await this.slots.take();
    if (!this.usable) {
      free();
      throw new Failure("lost", "the connection was lost. Run again.");
    }
    this.shells++;
    // Denied a session, ssh would log in by itself. Its ProxyCommand tells us instead.
    const noLogin = `ProxyCommand=sh -c 'echo ${NO_SESSION} >&2'`;
    const variables = this.hop.settings.all("setenv").map(quote).join(" ");
    const options = ["-F", "/dev/null", "-T", "-o", noLogin, ...(variables ? ["-o", `SetEnv=${variables}`] : [])];
    const shell = await spawnShell("ssh", [...options, "-S", escapeTokens(this.socket), "host", command]);
    let said = "";
    let released = false;
    shell.stderr.on("data", (chunk) => {
      if (said.length < LONGEST_COMPLAINT) said += chunk;
    });
    const ended = shell.ended.then((ending) =>
      ending.exitCode === SSH_FAILED && !released ? this.explain(said) : ending,
    );
    const release = (): void => {
      released = true;
      shell.release();
      // This ssh only relays, and would wait for a daemon that holds the pipes. Its end sends the host no signal.
      shell.kill();
      void ended.then(free);
      if (--this.shells === 0 && this.retired) void this.close();
    };
    return { ...shell, ended, release };
  }

  /** A ProxyCommand that reaches the next hop through this connection, and never by a login of its own. */
  proxyCommand(): string {
    const socket = escapeTokens(quote(escapeTokens(this.socket)));
    return `ssh -F /dev/null -o ProxyCommand=false -S ${socket} -W '[%h]:%p' jump-host`;
  }

  retire(): void {
    this.retired = true;
    if (this.shells === 0) void this.close();
  }

  async close(): Promise<void> {
    this.retired = true;
    if (this.master === undefined) return;
    this.master.stdin.destroy();
    const { ended } = this.master;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, CLOSE_TIMEOUT_MS);
      void ended.then(() => resolve(clearTimeout(timer)));
    });
  }

  private explain(said: string): Ending {
    const unopened = said.includes(NO_SESSION);
    if (unopened && said.includes("Session open refused")) {
      this.slots.shrink();
      return { unopened, reason: "the server allows no session; check its MaxSessions" };
    }
    // The master may have gone a moment before its socket does.
    this.retire();
    return { unopened, reason: "ssh has lost the host" };
  }
}
