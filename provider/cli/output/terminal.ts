import type { Readable, Writable } from "node:stream";
import { type Line, paint, type Span, safeJson, splitLines } from "./text.js";

type Output = Writable & { isTTY?: boolean; columns?: number; rows?: number };
type Input = Readable & { isTTY?: boolean };

export interface TerminalOptions {
  /** `false` for `--no-color`. Anything else leaves the choice to FORCE_COLOR, NO_COLOR and the kind of stream. */
  color?: boolean;
  /** These four default to the process's own. */
  stdout?: Output;
  stderr?: Output;
  stdin?: Input;
  env?: NodeJS.ProcessEnv;
}

/**
 * The one way to the user's screen. It neutralises all text, and a reader that goes away does not stop the work.
 * Results go to standard output. Errors, warnings, progress and questions go to standard error, so that pipes stay clean.
 */
export class Terminal {
  readonly #options: TerminalOptions;
  readonly #env: NodeJS.ProcessEnv;
  readonly #stdout: Output;
  readonly #stderr: Output;
  readonly #closed = new Set<Output>();
  #footer: readonly Line[] = [];

  constructor(options: TerminalOptions = {}) {
    this.#options = options;
    this.#env = options.env ?? process.env;
    this.#stdout = options.stdout ?? process.stdout;
    this.#stderr = options.stderr ?? process.stderr;
    for (const stream of new Set([this.#stdout, this.#stderr])) {
      stream.on("error", (error: NodeJS.ErrnoException) => this.#close(stream, error));
    }
  }

  /** Columns; 80 where the output is no terminal. */
  get width(): number {
    return this.#stdout.columns || 80;
  }

  /** Rows that a footer could fill. */
  get height(): number {
    return this.#stderr.rows || 24;
  }

  /** Rows of the screen that standard output goes to, if it goes to one. */
  get pageHeight(): number | undefined {
    return this.#stdout.isTTY ? this.#stdout.rows || 24 : undefined;
  }

  /** Lines on standard error can be redrawn. */
  get live(): boolean {
    const { TERM, CI } = this.#env;
    return Boolean(this.#stderr.isTTY) && TERM !== "dumb" && !isSet(CI);
  }

  /** Somebody can see a question and answer it. */
  get interactive(): boolean {
    return Boolean(this.input.isTTY && this.#stderr.isTTY);
  }

  get input(): Input {
    return this.#options.stdin ?? process.stdin;
  }

  /** One line on standard output: `print("web1 ", ["green", "done"])`. */
  print(...spans: Span[]): void {
    this.printLines([spans]);
  }

  /** Many lines on standard output, in one write. */
  printLines(lines: readonly Line[]): void {
    this.#write(this.#stdout, this.#paint(this.#stdout, lines));
  }

  /** Exact bytes on standard output. If that is a screen, which would obey them, it prints nothing and gives false. */
  printBytes(bytes: Buffer): boolean {
    if (!this.#stdout.isTTY && !this.#closed.has(this.#stdout)) this.#stdout.write(bytes);
    return !this.#stdout.isTTY;
  }

  /** A JSON document on standard output. */
  json(value: unknown): void {
    this.#write(this.#stdout, `${safeJson(value)}\n`);
  }

  /** One line on standard error. */
  note(...spans: Span[]): void {
    this.noteLines([spans]);
  }

  /** Many lines on standard error, in one write. */
  noteLines(lines: readonly Line[]): void {
    this.#write(this.#stderr, this.#paint(this.#stderr, lines));
  }

  /** A message of any number of lines on standard error. It is bound, so it can be passed as a `log` option. */
  readonly log = (level: "info" | "warning" | "error", message: string): void => {
    const label = { info: "", warning: ["yellow", "warning: "], error: ["red", "error: "] } as const;
    const lines = splitLines(message).map((line, index): Line => (index === 0 ? [label[level], line] : [line]));
    this.noteLines(lines);
  };

  /** Text on standard error that leaves the cursor on its line. */
  prompt(...spans: Span[]): void {
    this.#write(this.#stderr, paint(spans, this.#hasColor(this.#stderr)));
  }

  /** Replaces the lines that stay below all other output. Only for a `live` terminal. */
  setFooter(lines: readonly Line[]): void {
    const erase = this.#eraseFooter();
    this.#footer = lines;
    this.#send(this.#stderr, erase + this.#drawFooter());
  }

  #write(stream: Output, text: string): void {
    this.#send(this.#stderr, this.#eraseFooter());
    this.#send(stream, text);
    this.#send(this.#stderr, this.#drawFooter());
  }

  #send(stream: Output, text: string): void {
    if (text !== "" && !this.#closed.has(stream)) stream.write(text);
  }

  #eraseFooter(): string {
    return this.#footer.length === 0 ? "" : `\r\x1b[${this.#footer.length}A\x1b[J`;
  }

  // With wrapping off each line takes one row, however wide its characters, so erasing can count lines.
  #drawFooter(): string {
    return this.#footer.length === 0 ? "" : `\x1b[?7l${this.#paint(this.#stderr, this.#footer)}\x1b[?7h`;
  }

  #paint(stream: Output, lines: readonly Line[]): string {
    const color = this.#hasColor(stream);
    return lines.map((line) => `${paint(line, color)}\n`).join("");
  }

  #hasColor(stream: Output): boolean {
    const { FORCE_COLOR, NO_COLOR, TERM } = this.#env;
    if (this.#options.color === false) return false;
    if (FORCE_COLOR) return isSet(FORCE_COLOR);
    return !NO_COLOR && TERM !== "dumb" && Boolean(stream.isTTY);
  }

  // Dying here would abandon hosts in the middle of a run. Output lost to a full disk is still a failure.
  #close(stream: Output, error: NodeJS.ErrnoException): void {
    if (this.#closed.has(stream)) return;
    this.#closed.add(stream);
    if (error.code === "EPIPE" || stream !== this.#stdout) return;
    this.log("error", `Cannot write to standard output: ${error.message}`);
    process.exitCode ||= 1;
  }
}

function isSet(value: string | undefined): boolean {
  return Boolean(value) && value !== "0" && value !== "false";
}
