/**
 * Compares the engine with Jinja2 on generated templates. PYTHON names an interpreter that has Jinja2 and PyYAML.
 *
 *     npx jiti test/jinja/generated/run.ts [COUNT] [FIRST_SEED]
 *     npx jiti test/jinja/generated/run.ts --record
 */
import { writeFileSync } from "node:fs";
import { askEngine, askJinja2, judge, METHODS, SLICE } from "./compare.js";
import { generateSample } from "./templates.js";

const BATCH = 2500;

async function compare(count: number, firstSeed: number): Promise<void> {
  const tally = { "same text": 0, "both fail": 0, refused: 0, different: 0 };
  for (let start = firstSeed; start < firstSeed + count; start += BATCH) {
    const length = Math.min(BATCH, firstSeed + count - start);
    const samples = Array.from({ length }, (_, index) => generateSample(start + index));
    for (const [index, expected] of askJinja2(samples).entries()) {
      const seed = start + index;
      const method = METHODS[Math.floor(seed / 3) % METHODS.length];
      const actual = await askEngine(samples[index], method);
      const verdict = judge(expected, actual);
      tally[verdict]++;
      if (verdict === "different" || verdict === "refused") {
        console.log(JSON.stringify({ verdict, seed, method, expected, actual, ...samples[index] }));
      }
    }
  }
  console.log(JSON.stringify(tally));
  process.exitCode = tally.different > 0 ? 1 : 0;
}

function record(): void {
  const outcomes = askJinja2(Array.from({ length: SLICE.size }, (_, seed) => generateSample(seed)));
  writeFileSync(SLICE.recording, `[\n${outcomes.map((outcome) => JSON.stringify(outcome)).join(",\n")}\n]\n`);
}

const [count = "50000", firstSeed = "0"] = process.argv.slice(2);
if (count === "--record") record();
else void compare(Number(count), Number(firstSeed));
