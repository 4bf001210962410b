import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../cli/support.js";

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

function desk(files: Record<string, string>) {
  const made = folderWith(files);
  Object.assign(made.options, { timeout: 60_000 });
  return made;
}

const wrapped = (index: number) => `a${index + 1}: &a${index + 1} ${"[".repeat(400)}*a${index}${"]".repeat(400)}`;
const tenfold = (index: number) => `a${index + 1}: &a${index + 1} [${`*a${index},`.repeat(10)}]`;

test.each([
  ["nested lists", `a:\n${"- ".repeat(20_000)}`, /:2:\d+: .* deeper than the limit of 500/],
  ["depth through aliases", `a0: &a0 1\n${lines(50, wrapped)}`, /:3:\d+: .* deeper than the limit of 500/],
  ["aliases of a long text", `a0: &a0 ${"x".repeat(100_000)}\n${lines(5, tenfold)}`, /:5:\d+: aliases expand/],
  ["a number in base 60", `a: 1${":59".repeat(5000)}`, /:1:4: .* limit of 2000 places/],
  ["a long path", `include: ["${"x/".repeat(20_000)}*"]`, /:1:\d+: .* limit of 4096 characters/],
])("YAML with %s is refused with its place", async (_name, text, message) => {
  const { exitCode, stderr } = await desk({ "tmpl.yaml": text }).run("render", ".", "-o", "out");
  expect([exitCode, stderr]).toEqual([3, expect.stringMatching(message)]);
});

test("a file of gigabytes is refused", async () => {
  const { cwd, run } = desk({ "tmpl.yaml": "files: []", "hosts.ini": "" });
  truncateSync(join(cwd, "hosts.ini"), 1e10);
  expect((await run("diff", ".", "-i", "hosts.ini")).stderr).toMatch(/hosts\.ini: is larger than the limit/);
});

test("wildcards that can match in countless ways find their files", async () => {
  const { run, read } = desk({
    "tmpl.yaml": `include: ["${"**/".repeat(25)}x", "${"*a".repeat(30)}*b"]\nfiles: [{dst: t}]`,
    [`${"d/".repeat(14)}x`]: "deep: 1",
    [`${"a".repeat(60)}b`]: "starred: 2",
    ["a".repeat(60)]: "starred: 3",
    t: "{{ deep }}{{ starred }}",
  });
  await run("render", ".", "-o", "out");
  expect(read("out/t")).toBe("12");
});

test.each([
  ["many ranges in a name", `h${"[1:1]".repeat(20_000)}`, /hosts\.ini:1: .* limit of 1000 characters/],
  ["many large ranges", lines(300, () => "h[1:99999]"), /hosts\.ini:6: hosts are listed more than 500000 times/],
  ["a chain of groups", lines(20_000, (n) => `[g${n}:children]\ng${n + 1}`), /hosts\.ini:1002: .* limit of 500/],
])("an inventory with %s is refused with its place", async (_name, text, message) => {
  const { run } = desk({ "tmpl.yaml": "files: []", "hosts.ini": text });
  const { exitCode, stderr } = await run("diff", ".", "-i", "hosts.ini", "--limit", "none");
  expect([exitCode, stderr]).toEqual([4, expect.stringMatching(message)]);
});
