import { describe, expect, it } from "vitest";
import { planWaves, splitWaves } from "../../provider/site/waves.js";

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

it("the settings' rollout stands for the YAML file's, a run's overrides beat both, and an idle host is no canary", () => {
  const waves = (settings, isIdle?) =>
    planWaves(
      ["a", "b", "c", "d"].map((name) => ({
        host: { name, settings },
        declaration: { rollout: { canary: 1, batch: 2 } },
      })),
      isIdle,
    ).map((wave) => wave.map(({ host }) => host.name).join(""));
  expect(waves({})).toEqual(["a", "bc", "d"]);
  expect(waves({ rollout: { canary: 2 } })).toEqual(["ab", "cd"]);
  expect(waves({ rolloutOverrides: { batch: 1 } })).toEqual(["a", "b", "c", "d"]);
  expect(waves({}, ({ host }) => host.name === "a")).toEqual(["b", "cda"]);
});
