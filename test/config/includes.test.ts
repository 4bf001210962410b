import { expect, test } from "vitest";
import { Site, siteOf } from "../render/support.js";
import type { Files } from "../support/folders.js";

test.each([
  ["[yes, no, on, off]", "[True, False, True, False]"],
  ["{y: n}", "{'y': 'n'}"],
  ["0644", "420"],
  ["[08, 1e3, 0o644, .]", "['08', '1e3', '0o644', '.']"],
  ["1.0", "1.0"],
  ["[1_000, 12:30]", "[1000, 750]"],
  ["9007199254740993", "9007199254740993"],
  ["2024-01-02", "2024-01-02"],
  ["{2: b, 1: a}", "{2: 'b', 1: 'a'}"],
  ["[&base {a: 1, b: 2}, {<<: *base, b: 3}]", "[{'a': 1, 'b': 2}, {'a': 1, 'b': 3}]"],
  ["'{{ 1 + 1 }}'", "{{ 1 + 1 }}"],
])("the value %s prints as %s, from the file and from parse_yaml", async (yaml, printed) => {
  const site = siteOf("{{ value }}|{{ parse_yaml(text) }}", `value: ${yaml}\ntext: ${JSON.stringify(yaml)}`);
  expect(await site.text()).toBe(`${printed}|${printed}`);
});

test("a repeated key keeps its last value, with a warning", async () => {
  const site = siteOf("{{ a }}", "a: 1\na: 2");
  expect(await site.text()).toBe("2");
  expect(site.warnings).toEqual([expect.stringMatching(/^tmpl.yaml:2:1: the key 'a' is repeated/)]);
});

test("includes merge in order over the including file, each relative to its own", async () => {
  const site = siteOf(
    "{{ map }} {{ list }} {{ word }} {{ kind }}",
    "include: [sub/*.yaml]\nmap: {a: 1, b: {c: 1}}\nlist: [0]\nword: own\nkind: [1]",
    {
      "sub/1.yaml": "include: [deep/x.yml]\nmap: {b: {d: 2}}\nlist: [1]\nword: one",
      "sub/deep/x.yml": "list: [x]\nword: deep\nkind: {k: v}",
      "sub/2.yaml": "map: {a: 3}\nlist: [2]",
      "sub/3.yaml": "# nothing yet\n",
    },
  );
  expect(await site.text()).toBe("{'a': 3, 'b': {'c': 1, 'd': 2}} [0, 1, 'x', 2] deep {'k': 'v'}");
});

test("what one host's includes merge does not reach another's", async () => {
  const site = new Site({
    "a.yaml": "include: [base.yml, more.yml]",
    "b.yaml": "include: [base.yml]",
    "base.yml": "files: [{dst: t}]\nmap: {list: [1]}",
    "more.yml": "map: {list: [2]}",
    t: "{{ map }}",
  });
  expect([await site.text({ name: "a" }), await site.text({ name: "b" })]).toEqual([
    "{'list': [1, 2]}",
    "{'list': [1]}",
  ]);
});

test("an empty files key in an included file drops no file", async () => {
  expect(await siteOf("kept", "include: [a.yml]", { "a.yml": "files:\ninclude:\nlib:\n" }).text()).toBe("kept");
});

test("a file that is included twice repeats its lists but not its entries", async () => {
  const site = new Site({ "tmpl.yaml": "include: [a.yml, a.yml]", "a.yml": "l: [1]\nfiles: [{dst: t}]", t: "{{ l }}" });
  expect(await site.texts()).toEqual({ "~/t": "[1, 1]" });
});

test("a cycle is an error that shows the chain", async () => {
  const site = siteOf("", "include: [a.yml]", { "a.yml": "include: [b.yml]", "b.yml": "include:\n  - a.yml" });
  expect(await site.failure()).toEqual({
    exitCode: 4,
    message: "b.yml:2:5: the includes form a cycle: tmpl.yaml -> a.yml -> b.yml -> a.yml. Remove one.",
  });
});

test("a missing include is an error at its place", async () => {
  expect(await siteOf("", "include: [gone.yml]").failure()).toEqual({
    exitCode: 3,
    message: "tmpl.yaml:1:11: gone.yml does not exist.",
  });
});

test("includes that double at each level are refused", async () => {
  const files: Files = { "60.yml": "l: [1]" };
  for (let level = 0; level < 60; level++) files[`${level}.yml`] = `include: [${level + 1}.yml, ${level + 1}.yml]`;
  const { message } = await siteOf("", "include: [0.yml]", files).failure();
  expect(message).toMatch(/^\d+.yml:1:\d+: more than 10000 files are included.$/);
});

test("an alias bomb is refused", async () => {
  const levels = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`);
  expect((await siteOf("", `a0: &a0 x\n${levels.join("\n")}`).failure()).message).toMatch(
    /^tmpl.yaml:\d+:\d+: aliases expand/,
  );
});

const yaml = "név: Zoë\nempty:\ntext: |\n  a\n  b\nfiles:\n  - dst: café\n    src:\n    chmod:\n  -\n";
const template = "{{ név }} {{ empty }}\n{% if true %}\n{{ text }}{% endif %}\n";
test.each<[string, (text: string) => string | Buffer]>([
  ["as plain UTF-8", (text) => text],
  ["with a byte-order mark", (text) => `\uFEFF${text}`],
  ["in UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["with CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["with document markers", (text) => (text === yaml ? `%YAML 1.1\n---\n${text}...\n` : text)],
])("YAML and templates saved %s give the same result", async (_, save) => {
  const site = new Site({ "tmpl.yaml": save(yaml), café: save(template) });
  expect(await site.texts()).toEqual({ "~/café": "Zoë None\na\nb\n" });
});

test.each([
  [Buffer.from("a: Zoë", "latin1"), 3, /^tmpl.yaml:1:6: is not UTF-8/],
  ["files: []\n---\na: 1", 3, /^tmpl.yaml:2:1: expected a single document/],
  ["a:\u00a01\nfiles: []", 3, /^tmpl.yaml:\d+:\d+: .* no-break space/],
  ["```yaml\nfiles: []\n```", 3, /^tmpl.yaml:1:1: .* Markdown fence/],
  [`a: ${"[".repeat(20_000)}`, 3, /^tmpl.yaml:1:/],
  ["- dst: a", 4, /^tmpl.yaml:1:1: the file must be a map/],
  ["a: 1", 4, /^tmpl.yaml: there is no "files" list/],
  ["files: [{dst: a}\nb: 1", 3, /^tmpl.yaml:\d+:\d+: [^\n]*$/],
])("YAML that cannot serve is refused with its cause (%#)", async (text, exitCode, message) => {
  expect(await new Site({ "tmpl.yaml": text }).failure()).toEqual({
    exitCode,
    message: expect.stringMatching(message),
  });
});

test("tabs, a misspelt key, a wrong type and a missing source are reported together", async () => {
  const site = new Site({
    "tmpl.yaml": "include: [a.yml]\nuser:\n\tname: x\n\tid: 1\nfiles:\n  - dts: t\n  - dst: t\n    translate: maybe\n",
    "a.yml": "files:\n  - dst: x\n    src: gone\n",
    t: "",
  });
  const { exitCode, message } = await site.failure();
  expect(exitCode).toBe(3);
  expect(message.split("\n")).toEqual([
    "tmpl.yaml:3:1: YAML cannot be indented with a tab. Use spaces.",
    "tmpl.yaml:4:1: YAML cannot be indented with a tab. Use spaces.",
    'tmpl.yaml:6:5: the entry needs "dst". Is "dts" a misspelling of it?',
    'tmpl.yaml:8:16: "translate" must be true or false.',
    "a.yml:3:10: gone does not exist.",
  ]);
});

test("indentation by no-break spaces is warned of", async () => {
  const site = siteOf("", "user:\n\u00a0\u00a0name: x");
  await site.files();
  expect(site.warnings).toEqual([expect.stringMatching(/^tmpl.yaml:2:1: .* no-break spaces/)]);
});

test("a tab inside a block of text is no mistake", async () => {
  expect(await siteOf("{{ recipe }}", "recipe: |\n  all:\n  \tmake").text()).toBe("all:\n\tmake\n");
});
