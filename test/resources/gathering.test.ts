import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Gathering } from "../../provider/resources/gathering.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function watch(expected?: number) {
  const gathering = new Gathering(expected);
  let released = 0;
  return async (callers: number, thenMs = 0) => {
    for (let count = 0; count < callers; count++) void gathering.join().then(() => released++);
    await vi.advanceTimersByTimeAsync(thenMs);
    return released;
  };
}

test("callers go on together when the last has come, and a latecomer at once", async () => {
  const join = watch(3);
  expect([await join(1, 400), await join(1, 400), await join(1), await join(1)]).toEqual([0, 0, 3, 4]);
});

test("nobody waits for long for one that never comes, or at all where none is expected", async () => {
  expect(await watch(3)(2, 500)).toBe(2);
  expect(await watch()(1)).toBe(1);
});

test("a host with more resources than the engine runs at once is served in parts", async () => {
  expect(await watch(5000)(1024)).toBe(1024);
});
