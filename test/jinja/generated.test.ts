import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { askEngine, judge, METHODS, type Outcome, SLICE } from "./generated/compare.js";
import { generateSample } from "./generated/templates.js";

const recorded: Outcome[] = JSON.parse(readFileSync(SLICE.recording, "utf8"));

// After a change to the generator, record again: npx jiti test/jinja/generated/run.ts --record
test.each(METHODS)("%s gives Jinja2's text for generated templates, and fails where it fails", async (method) => {
  expect(recorded).toHaveLength(SLICE.size);
  const differences = [];
  for (const [seed, expected] of recorded.entries()) {
    if (method !== "render" && seed % 4 !== 0) continue;
    const sample = generateSample(seed);
    const actual = await askEngine(sample, method);
    const verdict = judge(expected, actual);
    if (verdict === "different" || verdict === "refused") differences.push({ seed, sample, expected, actual });
  }
  expect(differences).toEqual([]);
});
