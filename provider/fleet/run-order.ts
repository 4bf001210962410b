// Puts the runs of several hosts in one order, though the clocks that named them may be wrong.
import type { HostRun } from "../host/types.js";

/** Ages are in whole seconds, and were not read at one moment. */
const CLOCK_SLACK = 3;

/** Newest first. Each host knows the order of its own runs; between hosts, it goes by how long ago they say it was. */
export function orderRuns(histories: HostRun[][]): string[] {
  const queues = histories.map((runs) => [...runs]);
  const order: string[] = [];
  for (;;) {
    const heads = queues.flatMap((runs) => runs[0] ?? []);
    if (heads.length === 0) return order;
    const behind = new Set(queues.flatMap((runs) => runs.slice(1).map(({ id }) => id)));
    const free = heads.filter(({ id }) => !behind.has(id));
    // Two hosts may have taken two runs in opposite orders.
    const { id } = (free.length > 0 ? free : heads).reduce((newest, run) => (isNewer(run, newest) ? run : newest));
    order.push(id);
    for (const [at, runs] of queues.entries()) queues[at] = runs.filter((run) => run.id !== id);
  }
}

function isNewer(one: HostRun, other: HostRun): boolean {
  const lead = one.age === undefined || other.age === undefined ? 0 : other.age - one.age;
  return Math.abs(lead) > CLOCK_SLACK ? lead > 0 : one.id > other.id;
}
