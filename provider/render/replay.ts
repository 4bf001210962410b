/**
 * A render that needs an answer from the host starts again once it has it. This remembers what the abandoned
 * attempt did outside itself, so that no command or library function runs twice for one call in a template.
 */
export class Replay {
  readonly #results = new Map<string, unknown[]>();
  readonly #used = new Map<string, number>();

  /** The nth call with a key gives what the nth call gave in an earlier attempt, if there was one. */
  once<Result>(key: string, run: () => Result): Result {
    const results = this.#results.get(key) ?? [];
    const index = this.#used.get(key) ?? 0;
    if (index === results.length) results.push(run());
    this.#results.set(key, results);
    this.#used.set(key, index + 1);
    return results[index] as Result;
  }

  rewind(): void {
    this.#used.clear();
  }
}
