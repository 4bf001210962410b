// The engine hands over a host's resources one by one. Waiting for them all saves the host many visits.

/** Well below what the engine has in flight at once. */
const LARGEST_GROUP = 256;
/** One that was expected may have failed, or been held back. */
const PATIENCE_MS = 500;

/** Lets callers go on together, once as many have come as were expected. */
export class Gathering {
  readonly #waiting: (() => void)[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(private expected = 0) {}

  join(): Promise<void> {
    clearTimeout(this.#timer);
    const released = new Promise<void>((resolve) => this.#waiting.push(resolve));
    if (--this.expected <= 0 || this.#waiting.length >= LARGEST_GROUP) this.#release();
    else this.#timer = setTimeout(() => this.#release(), PATIENCE_MS);
    return released;
  }

  #release(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
