import type { Duplex } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import type { Client, ClientCallback, ClientChannel } from "ssh2";
import { setDeadline } from "../deadline.js";
import { excerpt, Failure } from "../failure.js";
import { addressOf, dialSeconds, type Hop, keepalive } from "../hop.js";
import { type Ending, KILLED_GRACE_MS, type Link, type Shell } from "../link.js";
import { Slots } from "../slots.js";

const SESSION_RETRIES = 4;
/** How long a released session may keep its slot while the server has not confirmed its end. */
const CLOSE_GRACE_MS = 1000;

/** What came of asking for a channel: the channel, the server's refusal, or nothing in time. */
type Answer = ClientChannel | Error | undefined;

/** One connection of ssh2. */
export class Ssh2Link implements Link {
  readonly user: string;
  private readonly slots: Slots;
  /** One for each open channel or pending request, called if the link dies. */
  private readonly mourners = new Set<(reason: string) => void>();
  private readonly heartbeat: NodeJS.Timeout;
  private death: string | undefined;
  private retired = false;

  constructor(
    private readonly hop: Hop,
    private readonly client: Client,
    private readonly socket: Duplex,
  ) {
    this.user = hop.settings.user;
    this.slots = new Slots(Reflect.get(client, "_remoteVer"));
    client.on("error", (error) => this.die(excerpt(error.message)));
    client
      .on("end", () => this.die("closed by the other side"))
      .on("close", () => this.die("closed by the other side"));
    this.heartbeat = this.watch();
  }

  get usable(): boolean {
    return this.death === undefined && !this.retired;
  }

  async openShell(command: string, timeoutMs: number): Promise<Shell> {
    const pairs = this.hop.settings.all("setenv").map((pair) => pair.split(/=(.*)/s, 2));
    for (let refusals = 0; ; ) {
      const free = await this.slots.take();
      const answer = await this.request(timeoutMs, (done) =>
        this.client.exec(command, { env: Object.fromEntries(pairs) }, done),
      );
      if (answer && !(answer instanceof Error)) return this.asShell(answer, free);
      if (answer === undefined) this.retire();
      const crowded = this.slots.shrink();
      free();
      if (answer === undefined || !this.usable) {
        throw new Failure("lost", `the connection was lost (${this.death ?? "no answer"}). Run again.`);
      }
      if (crowded) continue;
      if (refusals === SESSION_RETRIES) {
        throw new Failure("other", `the server allows no session (${excerpt(answer.message)}). Check its MaxSessions.`);
      }
      await sleep(25 * 2 ** refusals++);
    }
  }

  /** A stream to the next hop. */
  async tunnel(next: Hop): Promise<Duplex> {
    const { hostname, port } = next.settings;
    const answer = await this.request(dialSeconds(next) * 1000, (done) =>
      this.client.forwardOut("127.0.0.1", 0, hostname, port, done),
    );
    if (answer && !(answer instanceof Error)) return answer;
    const where = `cannot reach ${addressOf(next)} from the jump host ${this.hop.target.host}`;
    if (answer === undefined) throw new Failure("dial", `${where}: no answer in ${dialSeconds(next)} s`);
    if (this.death !== undefined) throw new Failure("busy", `${where}: ${this.death}`);
    const prohibited = "reason" in answer && answer.reason === 1;
    if (prohibited)
      throw new Failure("other", `${where}: it forbids that. Check its AllowTcpForwarding and PermitOpen.`);
    throw new Failure("dial", `${where}: ${excerpt(answer.message.replace(/^.*failure: /, "")).toLowerCase()}`);
  }

  retire(): void {
    this.retired = true;
    if (this.mourners.size === 0) void this.close();
  }

  async close(): Promise<void> {
    if (this.death === undefined) this.client.end();
    this.die("closed by us");
  }

  private request(timeoutMs: number, send: (done: ClientCallback) => void): Promise<Answer> {
    if (!this.usable) return Promise.resolve(new Error("not connected"));
    return new Promise((resolve) => {
      const settle = (answer: Answer): void => {
        timer.cancel();
        this.mourners.delete(mourn);
        resolve(answer);
      };
      const mourn = (reason: string): void => settle(new Error(reason));
      const timer = setDeadline(timeoutMs, () => settle(undefined));
      this.mourners.add(mourn);
      try {
        send((error, channel) => {
          if (this.mourners.has(mourn)) settle(error ?? channel);
          else if (this.death === undefined) channel?.close();
        });
      } catch {
        this.die("not connected");
      }
    });
  }

  private asShell(channel: ClientChannel, free: () => void): Shell {
    let mourn = (_reason: string): void => {};
    const ended = new Promise<Ending>((resolve) => {
      mourn = (reason) => resolve({ reason });
      channel.on("exit", (_code: number | null, signal?: string) => {
        if (signal) setTimeout(mourn, KILLED_GRACE_MS, `killed by ${signal}`).unref();
      });
      channel.on("close", (code?: number | null, signal?: string) => {
        resolve({ exitCode: code ?? undefined, reason: signal ? `killed by ${signal}` : this.death });
      });
    });
    this.mourners.add(mourn);
    if (this.death !== undefined) mourn(this.death);
    void ended.then(free);
    const release = (): void => {
      this.mourners.delete(mourn);
      if (this.death === undefined) channel.close();
      setTimeout(free, CLOSE_GRACE_MS).unref();
      if (this.retired) this.retire();
    };
    return { stdin: channel, stdout: channel, stderr: channel.stderr, ended, release };
  }

  /** ssh2's own keepalive would keep the process alive, and counts a link that is busy sending as silent. */
  private watch(): NodeJS.Timeout {
    const { seconds, count } = keepalive(this.hop);
    let silences = 0;
    const heartbeat = setInterval(() => {
      if (silences++ === count) this.die(`no answer to keepalives for ${seconds * count} s`);
      // Any request that needs a reply will do, and cancelling a forwarding that does not exist changes nothing.
      else if (this.socket.writable) this.client.unforwardIn("127.0.0.1", 1, () => {});
    }, seconds * 1000);
    this.socket.on("data", () => {
      silences = 0;
    });
    return heartbeat.unref();
  }

  private die(reason: string): void {
    if (this.death !== undefined) return;
    this.death = reason;
    clearInterval(this.heartbeat);
    for (const mourn of this.mourners) mourn(reason);
    this.socket.destroy();
  }
}
