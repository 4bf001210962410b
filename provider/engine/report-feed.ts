import { openSync, readFileSync } from "node:fs";
import type { Report } from "../resources/index.js";

type Listener = (report: Report) => void;

/** A file to which the provider appends its reports. */
export class ReportFeed {
  readonly #descriptor: number;
  readonly #listeners = new Set<Listener>();
  #partialLine = Buffer.alloc(0);

  constructor(readonly file: string) {
    this.#descriptor = openSync(file, "w+", 0o600);
  }

  /** Passes on each report, whichever stack it is about, from now until the work has ended. */
  async during<Result>(work: Promise<Result>, listener: Listener = () => {}): Promise<Result> {
    this.#listeners.add(listener);
    const timer = setInterval(() => this.#drain(), 150);
    try {
      return await work;
    } finally {
      clearInterval(timer);
      this.#drain();
      this.#listeners.delete(listener);
    }
  }

  #drain(): void {
    // A descriptor is read from where its last read ended.
    const bytes = Buffer.concat([this.#partialLine, readFileSync(this.#descriptor)]);
    const end = bytes.lastIndexOf("\n") + 1;
    this.#partialLine = bytes.subarray(end);
    for (const line of bytes.toString("utf8", 0, end).split("\n").slice(0, -1)) {
      for (const listener of this.#listeners) listener(JSON.parse(line));
    }
  }
}
