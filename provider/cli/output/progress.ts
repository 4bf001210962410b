import type { Terminal } from "./terminal.js";
import { columnWidth, type Line, plural } from "./text.js";

const FRAME_MS = 100;
const MOST_ROWS = 10;
const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";

/**
 * What each host is doing, on standard error. A terminal gets a few lines that are redrawn and vanish at the end;
 * anything else gets a plain line for each step. Other output may be printed meanwhile. Call `stop` in a `finally`.
 */
export class Progress {
  readonly #terminal: Terminal;
  readonly #title: string;
  readonly #total: number;
  readonly #quiet: boolean;
  readonly #started = performance.now();
  readonly #active = new Map<string, { step: string; since: number }>();
  readonly #finished = new Map<string, string>();
  readonly #timer: NodeJS.Timeout | undefined;

  /** With `quiet`, for a phase that is usually brief, there are no plain lines. */
  constructor(terminal: Terminal, title: string, hosts: readonly string[], { quiet = false } = {}) {
    this.#terminal = terminal;
    this.#title = title;
    this.#total = hosts.length;
    this.#quiet = quiet;
    if (terminal.live) this.#timer = setInterval(() => terminal.setFooter(this.#frame()), FRAME_MS).unref();
    else if (!quiet) terminal.note(`${title}: ${plural(hosts.length, "host")}`);
  }

  /** The host has begun this step, such as "connecting". */
  update(host: string, step: string): void {
    const current = this.#active.get(host);
    if (current?.step === step) return;
    this.#active.set(host, { step, since: current?.since ?? performance.now() });
    this.#say(`${host}: ${step}`);
  }

  finish(host: string, outcome: "done" | "failed" | "skipped" = "done"): void {
    this.#active.delete(host);
    this.#finished.set(host, outcome);
    this.#say(`${host}: ${outcome} (${this.#finished.size}/${this.#total})`);
  }

  stop(): void {
    if (this.#timer === undefined) return;
    clearInterval(this.#timer);
    this.#terminal.setFooter([]);
  }

  #say(text: string): void {
    if (this.#timer === undefined && !this.#quiet) this.#terminal.note(text);
  }

  // The hosts that began first come first, so one that hangs rises to the top.
  #frame(): Line[] {
    const now = performance.now();
    const rows = Math.max(0, Math.min(MOST_ROWS, this.#terminal.height - 3));
    const shown = [...this.#active].slice(0, rows);
    const width = columnWidth(shown.map(([host]) => host));
    const failed = [...this.#finished.values()].filter((outcome) => outcome === "failed").length;
    const hidden = this.#active.size - shown.length;
    const heading: Line = [
      ["cyan", SPINNER.charAt(Math.floor(now / FRAME_MS) % SPINNER.length)],
      ["bold", ` ${this.#title}`],
      this.#total > 1 ? `  ${this.#finished.size}/${this.#total} hosts` : "",
      failed === 0 ? "" : ["red", `, ${failed} failed`],
      ["dim", elapsed(now - this.#started)],
    ];
    return [
      heading,
      ...shown.map(
        ([host, { step, since }]): Line => [`  ${host.padEnd(width)}  ${step}`, ["dim", elapsed(now - since)]],
      ),
      ...(hidden === 0 ? [] : [[["dim", `  and ${hidden} more`]] as const]),
    ];
  }
}

function elapsed(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  if (seconds === 0) return "";
  return seconds < 60 ? `  ${seconds}s` : `  ${Math.floor(seconds / 60)}m ${seconds % 60}s`;
}
