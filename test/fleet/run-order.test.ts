import { expect, test } from "vitest";
import { orderRuns } from "../../provider/fleet/run-order.js";

/** Each host's runs, newest first, as `id` or `id@age`. */
const order = (...hosts: string[]) =>
  orderRuns(
    hosts.map((runs) => runs.split(" ").map((run) => ({ id: run[0], age: Number(run.slice(2)) || undefined }))),
  ).join("");

test.each([
  ["a host's own order beats the ids", ["1 3 2"], "132"],
  ["a run that two hosts share joins their orders", ["5 4", "1 5"], "154"],
  ["runs with no host in common go by their hosts' clocks", ["9@600", "1@60"], "19"],
  ["and by their ids where those clocks are close, or were not read", ["2@61", "1@60", "3"], "321"],
  ["opposite orders lose no run", ["1 2", "2 1"], "21"],
])("%s", (_title, hosts, expected) => {
  expect(order(...hosts)).toBe(expected);
});
