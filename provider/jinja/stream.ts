import { closeSync, openSync, writeFileSync } from "node:fs";
import { findEncoder, substitute, unknownEncoding } from "../python/index.js";

/** The output of a template, rendered as it is read. */
export class TemplateStream implements IterableIterator<string> {
  #piecesAtOnce = 1;
  readonly #pieces: Iterator<string>;

  constructor(pieces: Iterator<string> | Iterable<string>) {
    this.#pieces = Symbol.iterator in pieces ? pieces[Symbol.iterator]() : pieces;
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

  /**
   * Writes the rest to a file of that path, or to anything with a `write` method, which gets bytes if an encoding is
   * named. `encoding` and `errors` are Python's names.
   */
  dump(target: string | { write(piece: string | Buffer): unknown }, encoding?: string | null, errors = "strict"): void {
    const encode = encoderOfPieces(encoding ?? "utf-8", errors);
    if (typeof target !== "string") {
      for (const piece of this) target.write(encoding ? encode(piece) : piece);
      return;
    }
    const file = openSync(target, "w");
    try {
      for (const piece of this) writeFileSync(file, encode(piece));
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

function encoderOfPieces(encoding: string, errors: string): (piece: string) => Buffer {
  const [first, later] = [findEncoder(encoding), findEncoder(encoding, true)];
  if (!first || !later) throw unknownEncoding(encoding);
  const fit = (character: string): string =>
    typeof later(character) === "number" ? substitute(character, encoding, errors) : character;
  let encode = first;
  return (piece) => {
    const bytes = encode(piece);
    const result = typeof bytes === "number" ? (encode(Array.from(piece, fit).join("")) as Buffer) : bytes;
    encode = later;
    return result;
  };
}
