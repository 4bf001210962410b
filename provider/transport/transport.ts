import { ExitCode, TmplError } from "../common/index.js";
import { Dialogue } from "./dialogue.js";
import { Failure } from "./failure.js";
import { Greeting } from "./greeting.js";
import { type Link, type Notify, type Shell, STEP_TIMEOUT_MS } from "./link.js";
import { type Login, loginFor } from "./pool.js";
import { runScript } from "./script.js";
import { type Converse, Sudo } from "./sudo.js";
import type { ConnectionOptions, RunOptions, RunResult, Transport } from "./types.js";

/** Enough for a link to learn that its server allows only one session at a time. */
const SESSION_ATTEMPTS = 6;

/** The links whose login shell has proved slow to start. The greeting waits for those without a deadline of its own. */
const slowLinks = new WeakSet<Link>();

/** Runs scripts on one host as one user, over whichever link reaches it. */
export class HostTransport implements Transport {
  onNotice: Notify | undefined;
  readonly journal: string | undefined;
  private readonly sudo: Sudo | undefined;

  constructor(private readonly options: ConnectionOptions) {
    const { sudo, journal } = options;
    this.journal = journal;
    if (sudo) this.sudo = new Sudo(sudo === true ? "root" : sudo, options);
  }

  async run(script: string, options: RunOptions = {}): Promise<RunResult> {
    // Links never keep the process alive, so a run must.
    const hold = setInterval(() => {}, 3_600_000);
    const login = options.freshLogin ? this.login().fresh() : this.login();
    try {
      const converse: Converse = (use) => this.converse(login, options, use);
      const work = (dialogue: Dialogue): Promise<RunResult> => runScript(dialogue, script, options);
      const { sudo } = this;
      if (sudo && sudo.user !== (await login.link(this.notify)).user) return await sudo.converse(converse, work);
      return await converse(work);
    } catch (error) {
      throw error instanceof Failure ? new TmplError(ExitCode.unreachable, this.named(error.message)) : error;
    } finally {
      if (options.freshLogin) await login.close();
      clearInterval(hold);
    }
  }

  close(): Promise<void> {
    return this.login().close();
  }

  private login(): Login {
    const { sudo: _sudo, sudoPassword: _password, sudoMethod: _method, journal: _journal, ...endpoint } = this.options;
    return loginFor(endpoint);
  }

  private async converse<Result>(
    login: Login,
    { idleTimeoutMs }: RunOptions,
    use: (dialogue: Dialogue) => Promise<Result>,
  ): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      const greeting = new Greeting();
      const timeoutMs = Math.min(idleTimeoutMs || Infinity, STEP_TIMEOUT_MS);
      const [link, shell] = await this.openShell(login, greeting.command, timeoutMs);
      const dialogue = new Dialogue(shell, idleTimeoutMs);
      try {
        if (link.isDirect || (await greeting.exchange(dialogue, slowLinks.has(link)))) return await use(dialogue);
        slowLinks.add(link);
      } catch (error) {
        // Silence may be the link's fault, and the next run should not wait to find out.
        if (dialogue.timeout) link.retire();
        if (!dialogue.ending?.unopened || attempt >= SESSION_ATTEMPTS) throw error;
      } finally {
        dialogue.close();
      }
    }
  }

  /** A pooled link may have died unnoticed. Nothing has been sent yet, so another can safely take its place. */
  private async openShell(login: Login, command: string, timeoutMs: number): Promise<[Link, Shell]> {
    for (let attempt = 1; ; attempt++) {
      const link = await login.link(this.notify);
      try {
        return [link, await link.openShell(command, timeoutMs)];
      } catch (error) {
        if (link.usable || attempt === 2) throw error;
      }
    }
  }

  private readonly notify: Notify = (message) => this.onNotice?.(this.named(message));

  private named(message: string): string {
    return `${this.options.host}: ${message}`;
  }
}
