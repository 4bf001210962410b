import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type EntryKind, isPlainlyValid, keysOf } from "../../provider/config/entries.js";
import { durationSchema, entrySchemas, toJsonSchema } from "../../provider/config/schema.js";
import { siteOf, siteWith } from "../render/support.js";

test("deploy gives services and a rollout", async () => {
  const yaml = `deploy:
  services:
    web: {check: c, reload: r, health: h, health_timeout: 1m30s, confirm: 30}
    bare:
  rollout: {canary: 1, batch: 25%}
  region: north
`;
  const { files, services, rollout } = await siteWith(["dst: a, service: web"], { a: "" }, yaml).repository.list("h");
  expect(files).toEqual([{ path: "~/a", service: "web" }]);
  expect(services).toEqual({ web: { check: "c", reload: "r", health: "h", healthTimeout: 90, confirm: 30 }, bare: {} });
  expect(rollout).toEqual({ canary: 1, batch: "25%" });
});

test.each(["deploy: {user: ann}", "deploy: true", "deploy: {rollout: {batch: 2}}"])(
  "with %s, an entry's service is only a variable",
  async (yaml) => {
    const site = siteWith(["dst: a, service: web"], { a: "" }, yaml);
    expect(await site.repository.list("h")).toMatchObject({ files: [{ path: "~/a" }], services: {} });
    expect((await site.files())[0].service).toBeUndefined();
    expect(site.warnings).toEqual([]);
  },
);

test("every mistake in deploy is reported at its place", async () => {
  const yaml = `deploy:
  services:
    nginx: {relaod: x, check: [a], confirm: soon, colour: 1}
    80: text
  rolout: {}
`;
  const { message } = await siteWith(["dst: a, service: ngnix"], { a: "" }, yaml).failure();
  expect(message.split("\n").sort()).toEqual([
    'tmpl.yaml:2:23: deploy.services has no "ngnix". Did you mean "nginx"?',
    'tmpl.yaml:5:13: unknown key "relaod". Did you mean "reload"?',
    'tmpl.yaml:5:31: "check" must be a shell command.',
    'tmpl.yaml:5:45: "confirm" must be a time above zero, such as 30 (seconds), 45s or 2m.',
    'tmpl.yaml:5:51: unknown key "colour". The keys here are check, reload, health, health_timeout, confirm.',
    'tmpl.yaml:6:9: "80" must be a map with check, reload or health.',
    'tmpl.yaml:7:3: unknown key "rolout". Did you mean "rollout"?',
  ]);
});

test.each(["batch: 0", "batch: 101%", "canary: -1", "canary: 1.5", "canary: half"])(
  "rollout refuses %s",
  async (key) => {
    const { message } = await siteOf("", `deploy: {rollout: {${key}}}`).failure();
    expect(message).toMatch(/^tmpl.yaml:1:\d+: "\w+" must be a number of hosts[^\n]*$/);
  },
);

test("a duration is seconds, or has units", () => {
  expect([5, "5", "500ms", "1.5m", "1h1s"].map((text) => durationSchema.parse(text))).toEqual([5, 5, 0.5, 90, 3601]);
  expect([0, "0s", "5x", "-1s", "", true].filter((text) => durationSchema.safeParse(text).success)).toEqual([]);
});

test.each([
  ["includes: [a.yaml]", "include"],
  ["libs: [a.py]", "lib"],
  ["depoly: {services: {}}", "deploy"],
  ["deploy: {servces: {}}", "services"],
  ["jinja2: {trim_blocks: no}", "jinja"],
  ["template: [{file: a}]", "templates"],
])("%s gets a suggestion", async (yaml, meant) => {
  const site = siteOf("", `${yaml}\nlibz: 1\nincluded: [x]`);
  await site.files();
  expect(site.warnings).toEqual([expect.stringMatching(`^tmpl.yaml:1:.* Did you mean "${meant}"\\?$`)]);
});

test("the defaults are tmpl's", async () => {
  const template = "  {% for i in [1, 2] %}\n{% do [].append(1) %}{{ '<' }}{{ gone }}{% break %}{% endfor %}\nend\n\n";
  expect(await siteOf(template).text()).toBe("  <end\n");
});

test.each([
  ["keep_trailing_newline: true", "a\n", "a\n"],
  ["trim_blocks: false, lstrip_blocks: true", "  {% if 1 %}\na{% endif %}", "\na"],
  ['newline_sequence: "\\r\\n"', "a\nb", "a\r\nb"],
  ["autoescape: true", "{{ '<' }}", "&lt;"],
  ["undefined: chainable", "{{ a.b.c | default(1) }}", "1"],
  ["undefined: debug", "{{ a }}", "{{ a }}"],
  ["variable_start_string: '<<', variable_end_string: '>>'", "<< 1 >>{{ 2 }}", "1{{ 2 }}"],
  ["line_statement_prefix: '%', line_comment_prefix: '##'", "% if 1\na ## no\n% endif", "a\n"],
])("jinja: {%s} works at the top and on one entry", async (keys, template, text) => {
  expect(await siteOf(template, `jinja: {${keys}}`).text()).toBe(text);
  expect(await siteWith([`dst: t, jinja: {${keys}}`], { t: template }).text()).toBe(text);
});

test("an entry's jinja map adds to the top one, for that entry alone", async () => {
  const entries = ["dst: a, src: t, jinja: {keep_trailing_newline: no}", "dst: b, src: t"];
  const site = siteWith(entries, { t: "{{ '<' }}\n" }, "jinja: {autoescape: yes, keep_trailing_newline: yes}");
  expect(await site.texts()).toEqual({ "~/a": "&lt;", "~/b": "&lt;\n" });
});

test.each([
  ["undefined: strict", 8, /^t:1: 'gone' is undefined/],
  ["trim_block: no", 4, /^tmpl.yaml:1:9: unknown key "trim_block". Did you mean "trim_blocks"\?/],
  ["undefined: loose", 4, /"undefined" must be lenient, strict, chainable or debug/],
  ["block_start_string: '{{'", 5, /must start with different strings/],
])("jinja: {%s} fails the render", async (keys, exitCode, message) => {
  const failure = await siteOf("{{ gone }}", `jinja: {${keys}}`).failure();
  expect(failure).toEqual({ exitCode, message: expect.stringMatching(message) });
});

test.each<EntryKind>(["tmpl", "template", "copy"])(
  "the quick check of a %s entry agrees with the validator",
  (kind) => {
    const keys = keysOf(kind);
    expect(keys.toSorted()).toEqual(Object.keys(entrySchemas[kind].shape).sort());
    const value = fc.constantFrom<unknown>("a", "", "644", "+x", "a:b", "::", "a\0", true, 5, []);
    const others = fc.dictionary(fc.constantFrom(...keys), value, { maxKeys: 2 });
    const entries = fc.sample(others, { seed: 1, numRuns: 1000 }).map((fields) => ({ [keys[0]]: "a", ...fields }));
    const accepted = entries.filter(isPlainlyValid);
    expect(accepted.length).toBeGreaterThan(100);
    expect(accepted.filter((fields) => !entrySchemas[kind].safeParse(fields).success)).toEqual([]);
  },
);

test("schema.json is what scripts/schema.mjs generates from the validator", () => {
  expect(JSON.parse(readFileSync(join(__dirname, "../../schema.json"), "utf8"))).toEqual(toJsonSchema());
});
