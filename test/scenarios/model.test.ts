// Random sequences of what operators do, through the real command and plain `pulumi`. By default, a short fixed slice.
//   MODEL_SEED=7                     replays one sequence
//   MODEL_SEED=100 MODEL_STEPS=500   plays the sequences from that seed on, until they add up to that many steps
//   MODEL_KINDS=add,drop,pulumi      uses no other kinds than these, `edit` and `up`, which makes other sequences
import { afterAll, expect, test } from "vitest";
import { play } from "./model/play.js";
import { generate, kindsOf, type Sequence } from "./model/steps.js";

/** Chosen for the kinds that it holds. A change to the generator calls for a new choice. */
const SLICE = [1079];

const { MODEL_SEED, MODEL_STEPS, MODEL_KINDS } = process.env;
const isSlice = !MODEL_SEED && !MODEL_STEPS && !MODEL_KINDS;
const sequences = isSlice ? SLICE.map((seed) => generate(seed)) : fromEnvironment();
const counts: Record<string, number> = { steps: 0 };

for (const sequence of sequences) {
  const { seed, layout, steps } = sequence;
  test(`seed ${seed}: every run shows what it changes and keeps what is declared, and destroy undoes it all`, async () => {
    const [started, earlier] = [Date.now(), counts.steps];
    let verdict = "FAILED";
    try {
      await play(sequence, (kinds) => {
        for (const kind of new Set(["steps", ...kinds])) counts[kind] = (counts[kind] ?? 0) + 1;
      });
      verdict = "passed";
    } finally {
      const progress = `${counts.steps - earlier} of ${steps.length} steps, ${Math.round((Date.now() - started) / 1000)} s`;
      report(`seed ${seed} ${verdict}: ${progress} (${layout.state}, ${layout.hosts})`);
    }
  });
}

if (isSlice) {
  test("the slice has a change of user, both kills, a lost state, plain pulumi and a rollback", () => {
    const kinds = sequences.flatMap(({ steps }) => steps.flatMap(kindsOf));
    expect(kinds).toEqual(expect.arrayContaining(["user", "kill-client", "kill-script", "lose", "pulumi", "rollback"]));
  });
}

afterAll(() => report(`Steps that passed, by kind: ${JSON.stringify(counts)}`));

function fromEnvironment() {
  const chosen: Sequence[] = [];
  for (let left = Number(MODEL_STEPS ?? 1); left > 0; left -= chosen.at(-1).steps.length) {
    chosen.push(generate(Number(MODEL_SEED ?? 1) + chosen.length, MODEL_KINDS?.split(",")));
  }
  return chosen;
}

/** Past vitest's capture of the console, so that a long run can be followed. */
function report(line: string) {
  if (!isSlice) process.stdout.write(`${line}\n`);
}
