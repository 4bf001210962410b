import { expect, test } from "vitest";
import { Environment } from "../../provider/jinja/public.js";
import { folderWith } from "../cli/support.js";

/** Renders `t.j2` with the command. A smaller budget makes a case cheap. */
function render(template: string, budget = "") {
  const desk = folderWith({ "tmpl.yaml": "files: [{dst: t, src: t.j2}]", "t.j2": `first\n${template}` });
  Object.assign(desk.options, { timeout: 60_000 });
  Object.assign(desk.options.env, { PULUMI_TMPL_RENDER_BUDGET: budget });
  return desk.run("render", ".", "-o", "out");
}

const loops = (depth: number, body = "") =>
  "{% for i in range(99999) %}".repeat(depth) + body + "{% endfor %}".repeat(depth);
/** Two lists that are small in memory, and have 2 ** 60 leaves each. */
const TREES =
  "{% set n = namespace(a=[], b=[]) %}{% for i in range(60) %}{% set n.a, n.b = [n.a, n.a], [n.b, n.b] %}{% endfor %}";
const LINE = "x".repeat(50);

test.each([
  ["three loops", loops(3), "", "20000000 loop passes"],
  ["two loops that print", loops(2, LINE), "", "100000000 characters of output"],
  ["messages", loops(2, "{{ nosuch }}"), "0.005", "loop passes"],
  ["output outside a loop", "{{ 'x' * 400000 }}{{ 'x' * 400000 }}", "0.005", "characters of output"],
  ["a captured block", `{% set s %}${loops(2, LINE)}{% endset %}`, "0.005", "characters of output"],
  ["a loop's filter", loops(1, "{% for j in range(99999) if false %}{% endfor %}"), "0.005", "loop passes"],
  ["a macro", "{% macro f(n) %}{{ f(n - 1) ~ f(n - 1) if n else '' }}{% endmacro %}{{ f(99) }}", "0.005", "and calls"],
  ["doubling", `{% set n = namespace(s='x') %}${loops(1, "{% set n.s = n.s ~ n.s %}")}`, "", "characters of output"],
  ["a filter's input", "{{ ('x' * 10 ** 8).split('x')|length }}", "", "for a filter or method"],
  ["a comparison", `${TREES}{{ n.a == n.b }}`, "0.01", "processor time"],
  ["a regular expression", "{{ ('a' * 50 ~ '!') is match('(a+)+$') }}", "0.01", "for a regular expression"],
])("the budget stops %s, naming the file and line", async (_name, template, budget, limit) => {
  const { exitCode, stderr } = await render(template, budget);
  expect(stderr).toMatch(new RegExp(`t\\.j2:2: the render exceeds the limit of .*${limit}`));
  expect(exitCode).toBe(8);
});

test("a render that hoards is stopped before Node's heap is full", async () => {
  const desk = folderWith({
    "tmpl.yaml": "files: [{dst: t}]",
    t: `{% set l = [] %}${loops(1, "{% do l.append(range(99999)|list) %}")}`,
  });
  Object.assign(desk.options.env, { NODE_OPTIONS: "--max-old-space-size=200" });
  const { exitCode, stderr } = await desk.run("render", ".", "-o", "out");
  expect([exitCode, stderr]).toEqual([8, expect.stringMatching(/t:1: .* MiB of memory/)]);
});

test("each file has a budget of its own", async () => {
  const desk = folderWith({
    "tmpl.yaml": "files: [{dst: a, src: t}, {dst: b, src: t}, {dst: c, src: t}]",
    t: "{% for i in range(90000) %}{% endfor %}",
  });
  Object.assign(desk.options.env, { PULUMI_TMPL_RENDER_BUDGET: "0.005" });
  expect((await desk.run("render", ".", "-o", "out")).exitCode).toBe(0);
});

test("a script's render and stream have no budget", () => {
  const template = new Environment().fromString("{% for i in range(150) %}{{ piece }}{% endfor %}");
  const variables = { piece: "x".repeat(1_000_000) };
  expect(template.render(variables).length).toBe(150_000_000);
  expect([...template.generate(variables)].length).toBe(150);
});
