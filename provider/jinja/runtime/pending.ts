/** How a promise passes through an asynchronous render. */

import { Markup, PyObject, TemplateRuntimeError, type Value } from "../../python/index.js";
import type { Rendered } from "./types.js";

/** A promise, as a value. An asynchronous render waits for it; any other use of it is an error. */
export class Pending extends PyObject {
  private started: Promise<Value> | undefined;

  constructor(private readonly start: () => Promise<Value>) {
    super();
  }

  get typeName(): string {
    return "coroutine";
  }

  get promise(): Promise<Value> {
    this.started ??= this.start();
    return this.started;
  }

  override repr(): never {
    throw notAwaited();
  }

  override length(): never {
    throw notAwaited();
  }

  override iterate(): never {
    throw notAwaited();
  }

  override getAttribute(): never {
    throw notAwaited();
  }

  override getItem(): never {
    throw notAwaited();
  }

  override equals(): never {
    throw notAwaited();
  }
}

export function notAwaited(): Error {
  return new TemplateRuntimeError("a promise was not awaited: renderAsync awaits variables, look-ups and calls");
}

/** What a template, block or macro rendered, as one value. `isSafe` comes first, to be read before the render begins. */
export function finish(isSafe: boolean, rendered: Rendered): Value {
  if (typeof rendered === "string") return isSafe ? new Markup(rendered) : rendered;
  if ("value" in rendered) return rendered.value();
  if (Symbol.asyncIterator in rendered) return finish(isSafe, joinPieces(rendered));
  if (!(rendered instanceof Promise)) return finish(isSafe, [...rendered].join(""));
  return new Pending(async () => finish(isSafe, await rendered));
}

async function joinPieces(pieces: AsyncIterable<string>): Promise<string> {
  let text = "";
  for await (const piece of pieces) text += piece;
  return text;
}
