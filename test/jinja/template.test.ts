import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { Environment, KeywordArguments, Template } from "../../provider/jinja/public.js";
import { makeFolder } from "../support/folders.js";
import { environmentWith, failureOf, render } from "./support.js";

describe("renderAsync", () => {
  test("waits for functions, filters, tests, variables and attributes, wherever they are used", async () => {
    const environment = environmentWith({
      base: "{% block a %}{{ later(1) }}{% endblock %}{% include 'part' %}",
      part: "{{ user.name }}{{ promised }}",
      lib: "{% set v = later(2) %}{% macro m(a=later(3)) %}{{ a }}{{ caller() }}{% endmacro %}",
    });
    environment.globals.later = (value: unknown) => setImmediate(value);
    environment.filters.double = async (value: number) => value * 2;
    environment.tests.small = async (value: number) => value < 3;
    const template = environment.fromString(`{% extends 'base' %}{% import 'lib' as l %}{% block a -%}
      {{ super() }}{{ l.v }}{% call l.m() %}{{ 2|double }}{% endcall %}
      {%- for i in rows() if i is small %} {{ i }}/{{ loop.length }}{% endfor %} {{ [1, 2, 3]|select('small')|map('double')|list }}
      {%- endblock %}`);
    async function* rows(): AsyncGenerator<number> {
      yield* [1, 5, 2];
    }
    const variables = { rows, user: { name: Promise.resolve("u") }, promised: Promise.resolve("p") };
    expect(await template.renderAsync(variables)).toBe("1234 1/2 2/2 [2, 4]up");
  });

  test("keeps many renders at once apart", async () => {
    const environment = environmentWith({ lib: "{% macro m(f) %}{{ f() }}{% endmacro %}" });
    const template = environment.fromString("{% from 'lib' import m %}{% set a = n %}{{ m(wait) }}{{ a }}");
    const numbers = Array.from({ length: 1500 }, (_, n) => n);
    const outputs = await Promise.all(numbers.map((n) => template.renderAsync({ n, wait: () => setImmediate("") })));
    expect(outputs).toEqual(numbers.map(String));
  });

  test("marks a result safe by the place of the call, not by where the callee waits", async () => {
    const body = "<{% autoescape false %}{{ later() }}{% endautoescape %}";
    const source = `{% macro m() %}${body}{% endmacro %}{{ m() }}{% block b %}${body}{% endblock %}{{ self.b() }}`;
    const template = new Template(source, { autoescape: true });
    expect(await template.renderAsync({ later: async () => "&" })).toBe("<&<&<&");
  });

  test("rejects with the line and the cause", async () => {
    const cause = new Error("no answer");
    const rendering = new Template("\n{{ ask() }}").renderAsync({ ask: () => Promise.reject(cause) });
    await expect(rendering).rejects.toMatchObject({ lineno: 2, cause });
  });

  test("stops runaway recursion though no stack overflows", async () => {
    const template = new Template("{% macro m() %}{{ wait() }}{{ m() }}{% endmacro %}{{ m() }}");
    await expect(template.renderAsync({ wait: async () => "" })).rejects.toMatchObject({ name: "RecursionError" });
  });

  test.each(["{% do f() %}", "{% if p %}{% endif %}", "{{ [p] }}"])(
    "is named by render when %s meets a promise",
    (source) => {
      const variables = { f: () => Promise.reject(new Error("unseen")), p: Promise.resolve(false) };
      expect(failureOf(() => render(source, variables)).reason).toContain("renderAsync");
    },
  );
});

describe("generate and stream", () => {
  test("render no further than they are read, through blocks and includes", () => {
    const environment = environmentWith({
      base: "{% block a %}{% endblock %}",
      each: "{% for i in range(99) %}{{ note(i) }}{% endfor %}",
    });
    const noted: number[] = [];
    const template = environment.fromString("{% extends 'base' %}{% block a %}{% include 'each' %}{% endblock %}");
    const [first, second] = template.generate({ note: (i: number) => noted.push(i) });
    expect([first, second, noted]).toEqual(["1", "2", [0, 1]]);
  });

  test("a stream can be buffered and written out", () => {
    const template = new Template("{% for i in range(5) %}{{ i }}{{ '' }}{% endfor %}é");
    const stream = template.stream();
    stream.enableBuffering(2);
    expect([stream.buffered, stream.next().value]).toEqual([true, "01"]);
    stream.disableBuffering();
    expect([...stream]).toEqual(["2", "3", "4", "é"]);
    expect(() => stream.enableBuffering(1)).toThrow("more than 1");

    const path = join(makeFolder(), "out");
    template.stream().dump(path);
    const pieces: string[] = [];
    template.stream().dump({ write: (text) => pieces.push(text) });
    expect([readFileSync(path, "utf8"), pieces.join("")]).toEqual(["01234é", "01234é"]);
  });
});

describe("a module", () => {
  const template = new Environment().fromString(
    "{% macro tag(a, b=2) %}{{ a }}{{ b }}{{ x }}{% endmacro %}{% set ports = {'web': [80]} %}{% set _own = 1 %}body",
  );

  test("has the template's macros and variables, and its text", () => {
    const { module } = template;
    const tag = module.tag as (...args: unknown[]) => string;
    expect([Object.keys(module), module.ports, String(module)]).toEqual([["tag", "ports"], { web: [80] }, "body"]);
    expect([tag([1]), tag(1, new KeywordArguments({ b: 3 }))]).toEqual(["[1]2", "13"]);
    expect(template.module).toBe(module);
  });

  test("can be made with variables, and given to another template", () => {
    expect(render("{{ m.tag(1, b=2.0) }} {{ m }}", { m: template.makeModule({ x: "x" }) })).toBe("12.0x body");
  });
});
