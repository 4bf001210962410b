import { describe, expect, it } from "vitest";
import { splitWaves } from "../../provider/config/rollout.js";

describe("splitWaves", () => {
  it.each([
    ["abcde", undefined, "abcde"],
    ["abcde", { canary: 1 }, "a bcde"],
    ["abcde", { canary: 0, batch: "2" }, "ab cd e"],
    ["abcdefgh", { canary: 1, batch: "25%" }, "a bc de fg h"],
    ["abcde", { batch: "50%" }, "ab cd e"],
    ["abc", { canary: "1%" }, "a bc"],
    ["ab", { canary: 5 }, "ab"],
    ["", { canary: 1 }, ""],
  ])("splits %j by %j into %j", (hosts, rollout, waves) => {
    expect(splitWaves([...hosts], rollout).map((wave) => wave.join(""))).toEqual(waves.match(/\w+/g) ?? []);
  });

  it.each([0, -1, 1.5, "0%", "101%", "half"])("refuses a batch of %j", (batch) => {
    expect(() => splitWaves([1], { batch })).toThrow("rollout.batch is");
  });
});
