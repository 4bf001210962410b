import { randomBytes } from "node:crypto";
import { Failure } from "./failure.js";
import { type Ending, type Shell, STEP_TIMEOUT_MS } from "./link.js";
import { MarkedStream } from "./marked-stream.js";

/** Writes are split so that a slow link still shows progress. */
const SLICE_BYTES = 256 * 1024;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** An exchange with a shell, in which no wait outlasts the shell or the allowed silence. */
export class Dialogue {
  readonly stdout: MarkedStream;
  readonly stderr: MarkedStream;
  /** Set once the shell has ended. */
  ending: Ending | undefined;
  /** Set if we gave up on a silent shell. */
  timeout: Failure | undefined;
  private over = false;
  private timer: NodeJS.Timeout | undefined;
  private readonly waiting = new Set<() => void>();

  constructor(
    private readonly shell: Shell,
    idleTimeoutMs = STEP_TIMEOUT_MS,
  ) {
    const touch = (): void => void this.timer?.refresh();
    this.stdout = new MarkedStream(shell.stdout, touch);
    this.stderr = new MarkedStream(shell.stderr, touch);
    // A shell may end without reading all that we send. Only the end marker tells whether that is a failure.
    shell.stdin.on("error", () => {});
    this.allowSilence(idleTimeoutMs);
    void shell.ended.then((ending) => {
      this.ending = ending;
      // Markers that came with the last bytes are handed out first.
      setImmediate(() => this.close());
    });
  }

  /** Sets how long no byte may move. Without a limit, only the link's keepalives end a wait. */
  allowSilence(milliseconds: number | undefined): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!milliseconds || milliseconds > LONGEST_TIMER_MS || this.over) return;
    this.timer = setTimeout(() => {
      const advice = "Check the link and the host's load, then run again.";
      this.timeout = new Failure("lost", `no answer for ${milliseconds / 1000} s. ${advice}`);
      this.close();
    }, milliseconds);
  }

  /** The reply, or undefined if the shell ended first. */
  async wait<Reply>(reply: Promise<Reply>): Promise<Reply | undefined> {
    const result = await this.unlessOver(reply);
    if (this.timeout) throw this.timeout;
    return result;
  }

  send(text: string): void {
    void this.write(Buffer.from(text));
  }

  /** Resolves when the bytes have left us, with false if nobody takes them any more. */
  async write(bytes: Uint8Array): Promise<boolean> {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
      if (this.over) return false;
      const slice = bytes.subarray(at, at + SLICE_BYTES);
      const written = new Promise<boolean>((resolve) => this.shell.stdin.write(slice, (error) => resolve(!error)));
      if (!(await this.unlessOver(written))) return false;
      this.timer?.refresh();
    }
    return !this.over;
  }

  endInput(): void {
    if (!this.over) this.shell.stdin.end();
  }

  /** Ends the input as soon as the shell prints this line. */
  endInputAt(line: string): void {
    this.shell.stdout.on("data", (chunk: Buffer) => chunk.includes(line) && this.endInput());
  }

  close(): void {
    if (this.over) return;
    this.over = true;
    this.allowSilence(undefined);
    for (const wake of this.waiting) wake();
    this.shell.release();
  }

  private unlessOver<Reply>(reply: Promise<Reply>): Promise<Reply | undefined> {
    return new Promise((resolve) => {
      const wake = (): void => resolve(undefined);
      this.waiting.add(wake);
      void reply.then((value) => {
        this.waiting.delete(wake);
        resolve(value);
      });
      if (this.over) setImmediate(wake);
    });
  }
}

/** A word that no banner, file or script will print by chance. */
export function newMarker(): string {
  return `tmpl${randomBytes(12).toString("hex")}`;
}
