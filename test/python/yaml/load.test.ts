import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type Dict, repr, type Value } from "../../../provider/python/index.js";
import { loadAllYaml, loadYaml, YamlError } from "../../../provider/python/yaml/index.js";

function tryLoad(text: string): string | null {
  try {
    return repr(loadYaml(text).value);
  } catch (error) {
    if (error instanceof YamlError) return null;
    throw error;
  }
}

test("values and refusals are those recorded from PyYAML", () => {
  const cases: [string, string | null][] = JSON.parse(readFileSync(join(__dirname, "recorded/values.json"), "utf8"));
  expect(cases.length).toBeGreaterThan(1000);
  const results = cases.map(([text, expected]) => ({ text, expected, actual: tryLoad(text) }));
  expect(results.filter(({ expected, actual }) => expected !== actual)).toEqual([]);
});

test("a repeated key keeps its last value and warns, but overriding a merged key does not", () => {
  const { value, warnings } = loadYaml("a: &a {x: 1}\nb: {<<: *a, x: 2}\na: 3\n");
  expect(repr(value)).toBe("{'a': 3, 'b': {'x': 2}}");
  expect(warnings).toEqual([{ reason: "the key 'a' is repeated, and its last value counts", line: 3, column: 1 }]);
});

test.each([
  ["a: 1\nb: *nope", 2, 4, "no anchor"],
  ["a: &a [*a]", 1, 8, "inside its own anchor"],
  ["a: 1\r\nb: 2024-02-30", 2, 4, "put it in quotes"],
  ["a: {{ b }}", 1, 5, "quote a value that starts with {{"],
  ["a: 1\n---\nb: 2", 2, 1, "single document"],
  ["a: [?b]", 1, 5, "needs quotes"],
  ["a: b\u2028c", 1, 5, "U+2028"],
])("the error for %j has its line and column", (text, line, column, reason) => {
  expect(() => loadYaml(text)).toThrow(
    expect.objectContaining({ line, column, reason: expect.stringContaining(reason) }),
  );
});

test("nesting too deep for the stack is a YAML error", () => {
  expect(() => loadYaml("[".repeat(5000) + "]".repeat(5000))).toThrow(YamlError);
});

test("aliases that multiply are refused", () => {
  const levels = Array.from({ length: 30 }, (_, level) => `- &a${level + 1} [*a${level}, *a${level}]`);
  expect(() => loadYaml(["- &a0 x", ...levels].join("\n"))).toThrow(/limit of 2000000 values/);
});

test("an entry's place and text as typed are found through merges and aliases", () => {
  const { value, sourceOf } = loadYaml(
    "base: &base\n  chmod: 0644\nmode: &mode 0755\nfiles:\n  - <<: *base\n    other: *mode\n",
  );
  const files = (value as Dict).get("files") as Value[];
  expect(sourceOf(files[0], "chmod")).toEqual({ line: 2, column: 3, value: { line: 2, column: 10 }, text: "0644" });
  expect(sourceOf(files[0], "other")).toMatchObject({ line: 6, text: "0755" });
  expect(sourceOf(files, 0)).toEqual({ line: 5, column: 5, value: { line: 5, column: 5 } });
  expect(sourceOf(files[0], "absent")).toBeUndefined();
});

test("a tag can be ignored on request", () => {
  expect(repr(loadYaml("a: !unsafe '{{ b }}'", { ignoredTags: ["!unsafe"] }).value)).toBe("{'a': '{{ b }}'}");
});

test("each document of a stream is read", () => {
  expect(loadAllYaml("1\n---\n---\nb").map(({ value }) => value)).toEqual([1, null, "b"]);
});
