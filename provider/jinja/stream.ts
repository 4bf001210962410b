import { closeSync, openSync, writeFileSync } from "node:fs";

/** The output of a template, rendered as it is read. */
export class TemplateStream implements IterableIterator<string> {
  #piecesAtOnce = 1;
  readonly #pieces: Iterator<string>;

  constructor(pieces: Iterator<string>) {
    this.#pieces = pieces;
  }

  get buffered(): boolean {
    return this.#piecesAtOnce > 1;
  }

  /** Joins so many pieces into each one from now on. */
  enableBuffering(size = 5): void {
    if (!(size > 1)) throw new RangeError("the size of a buffer must be more than 1");
    this.#piecesAtOnce = size;
  }

  disableBuffering(): void {
    this.#piecesAtOnce = 1;
  }

  /** Writes the rest to a file of that path, or to anything with a `write` method. */
  dump(target: string | { write(text: string): unknown }, encoding: BufferEncoding = "utf8"): void {
    if (typeof target !== "string") {
      for (const piece of this) target.write(piece);
      return;
    }
    const file = openSync(target, "w");
    try {
      for (const piece of this) writeFileSync(file, piece, encoding);
    } finally {
      closeSync(file);
    }
  }

  next(): IteratorResult<string, undefined> {
    let text = "";
    for (let count = 0; count < this.#piecesAtOnce; ) {
      const piece = this.#pieces.next();
      if (piece.done) break;
      text += piece.value;
      if (piece.value !== "") count++;
    }
    return text === "" ? { done: true, value: undefined } : { done: false, value: text };
  }

  [Symbol.iterator](): this {
    return this;
  }
}
