// Gathers requests that arrive together, so that they share a round trip.

import { setTimeout as sleep } from "node:timers/promises";

/** Requests that arrive this close together are one burst. */
const quietMs = 5;
/** A steady trickle must not hold back the first request for ever. */
const longestWaitMs = 100;

/** Hands requests to `serve` in batches, one batch at a time. What arrives meanwhile makes up the next. */
export function batched<Request>(serve: (requests: Request[]) => Promise<void>): (request: Request) => void {
  const waiting: Request[] = [];
  let serving = false;

  const drain = async (): Promise<void> => {
    serving = true;
    while (waiting.length > 0) {
      for (let size = 0, waited = 0; size < waiting.length && waited < longestWaitMs; waited += quietMs) {
        size = waiting.length;
        await sleep(quietMs);
      }
      await serve(waiting.splice(0));
    }
    serving = false;
  };
  return (request) => {
    waiting.push(request);
    if (!serving) void drain();
  };
}

/** Serves the calls that are in flight together with one call of `serve`, whose result they all get. */
export function merged<Item, Result>(serve: (items: Item[]) => Promise<Result>): (items: Item[]) => Promise<Result> {
  const enqueue = batched(async (calls: { items: Item[]; resolve(result: Promise<Result>): void }[]) => {
    const result = serve(calls.flatMap(({ items }) => items));
    for (const { resolve } of calls) resolve(result);
    await result.catch(() => {});
  });
  return (items) => new Promise((resolve) => enqueue({ items, resolve }));
}
