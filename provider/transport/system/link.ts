import { existsSync } from "node:fs";
import { Failure } from "../failure.js";
import type { Hop } from "../hop.js";
import type { Ending, Link, Shell } from "../link.js";
import { spawnShell } from "../local.js";
import { quote } from "../quote.js";
import { Slots } from "../slots.js";
import { escapeTokens, type SshCommand } from "./command.js";

/** ssh's exit code for a failure of its own. Our shells end with 0, whatever their script did. */
const SSH_FAILED = 255;
const CLOSE_TIMEOUT_MS = 5000;

/** One connection of the system's ssh, shared through its master's socket. */
export class SystemLink implements Link {
  readonly user: string;
  private readonly slots = new Slots();
  private shells = 0;
  private retired = false;

  /** Without `master`, the connection is the user's own, and not ours to close. */
  constructor(
    private readonly hop: Hop,
    private readonly socket: string,
    private readonly command: SshCommand,
    private readonly master?: Shell,
  ) {
    this.user = hop.settings.user;
    void master?.ended.then(() => this.retire());
  }

  get usable(): boolean {
    return !this.retired && existsSync(this.socket);
  }

  async openShell(): Promise<Shell> {
    const free = await this.slots.take();
    if (!this.usable) {
      free();
      throw new Failure("lost", "the connection was lost. Run again.");
    }
    this.shells++;
    // If the server refuses the master one more session, ssh logs in by itself. So it needs every flag.
    const { flags, env } = this.command;
    const options = ["ControlMaster=no", "PermitLocalCommand=no", "LogLevel=ERROR"].flatMap((option) => ["-o", option]);
    const args = ["-S", escapeTokens(this.socket), ...options, ...flags, "--", this.hop.target.host, "sh"];
    const shell = await spawnShell("ssh", args, env);
    const ended = shell.ended.then(
      (ending): Ending => (ending.exitCode === SSH_FAILED ? { reason: "ssh has lost the host" } : ending),
    );
    const release = (): void => {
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
}
