import { execFileSync } from "node:child_process";
import { chmodSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { applyMode, isMode } from "../../provider/plan/mode.js";
import { makeFolder } from "../support/folders.js";

const letters = (alphabet: string, maxLength: number): fc.Arbitrary<string> =>
  fc.string({ unit: fc.constantFrom(...alphabet), maxLength });
const action = fc.tuple(fc.constantFrom(..."+-="), fc.oneof(letters("rwxXst", 4), letters("ugo", 1)));
const clause = fc
  .tuple(letters("ugoa", 2), fc.array(action, { minLength: 1, maxLength: 3 }))
  .map((parts) => parts.flat(2).join(""));
const expression = fc.oneof(
  { weight: 4, arbitrary: fc.array(clause, { minLength: 1, maxLength: 3 }).map((clauses) => clauses.join(",")) },
  { weight: 1, arbitrary: letters("012345678", 6) },
  { weight: 2, arbitrary: letters("ugoa+-=+-=rwxXst,075 ", 5) },
);

test("generated modes are accepted, refused and applied as chmod does it", () => {
  const folder = makeFolder();
  const cases = fc.sample(fc.tuple(expression, fc.integer({ min: 0, max: 0o7777 })), { seed: 1, numRuns: 1500 });
  for (const [index, [, base]] of cases.entries()) {
    writeFileSync(join(folder, `${index}`), "");
    chmodSync(join(folder, `${index}`), base);
  }
  const script = 'umask 022; i=0; for mode; do chmod -- "$mode" $i 2>/dev/null; echo $?; i=$((i + 1)); done';
  const statuses = execFileSync("sh", ["-c", script, "sh", ...cases.map(([mode]) => mode)], { cwd: folder })
    .toString()
    .split("\n");

  const theirs = cases.map(([mode], index) => [
    mode,
    statuses[index] === "0" ? statSync(join(folder, `${index}`)).mode & 0o7777 : "refused",
  ]);
  expect(cases.map(([mode, base]) => [mode, isMode(mode) ? applyMode(mode, base) : "refused"])).toEqual(theirs);
});

test("a bad mode is an error that shows a good one", () => {
  expect(() => applyMode("rw-r--r--", 0)).toThrow(/"rw-r--r--" is not a mode.*0644/);
});
