import { expect, test } from "vitest";
import {
  StrictUndefined,
  TemplateAssertionError,
  TemplateNotFound,
  TemplateRuntimeError,
  TemplateSyntaxError,
  TemplatesNotFound,
  UndefinedError,
} from "../../provider/jinja/public.js";
import { environmentWith, failureOf, render } from "./support.js";

test("an error has its template, line and excerpt, and the chain that led there", () => {
  const environment = environmentWith({
    main: "{% extends 'base' %}\n{% block a %}\n{% include 'part' %}\n{% endblock %}",
    base: "\n{% block a %}{% endblock %}",
    part: "{% from 'lib' import m %}\n\n\n{{ m() }}",
    lib: "{% macro m() %}\r\n  port {{ db.port }}\r\n{% endmacro %}",
  });
  const error = failureOf(() => environment.getTemplate("main").render());
  expect(error).toMatchObject({
    templateName: "lib",
    lineno: 2,
    excerpt: "port {{ db.port }}",
    reason: "'db' is undefined",
  });
  expect(error.message.split("\n")).toEqual([
    "lib:2: 'db' is undefined",
    "  2 | port {{ db.port }}",
    "  from part:4",
    "  from main:3",
    "  from base:2",
    "  from main:1",
  ]);
  expect(error.stack).toContain(error.message);
});

test.each([
  ["{% if %}", TemplateSyntaxError],
  ["{{ 1|nope }}", TemplateAssertionError],
  ["{{ a.b }}", UndefinedError],
  ["{{ 1 / 0 }}", TemplateRuntimeError],
  ["{% include 'absent' %}", TemplateNotFound],
  ["{% include ['a', 'b'] %}", TemplatesNotFound],
])("%s in an included template is an error of its class, with both places", (source, kind) => {
  const environment = environmentWith({ main: "{% include 'part' %}", part: `\n${source}` });
  const error = failureOf(() => environment.getTemplate("main").render());
  expect(error.constructor).toBe(kind);
  expect(error).toMatchObject({ templateName: "part", lineno: 2, chain: [{ templateName: "main", lineno: 1 }] });
});

test.each([
  ["{% if 0 %}\n{% elif 1 / 0 %}{% endif %}", 2],
  ["{% for a, b in [[1, 2], [3]] %}\n{{ a }}\n{% endfor %}", 1],
  ["{% for a in [1, 0]|map('abs') if 1 / a %}\n{{ a }}\n{% endfor %}", 1],
  ["{% macro m() %}\n{{ x }}{% endmacro %}\n{{ m() + 1 }}", 3],
  ["\n{% filter round %}\n{{ 1 }}{% endfilter %}", 2],
  ["{#\n#}{% raw %}\n{% endraw %}\n\n{%- set a = 1 / 0 %}", 5],
])("the mistake in %j is on line %d", (source, lineno) => {
  expect(failureOf(() => render(source)).lineno).toBe(lineno);
});

test.each([
  ["{{ hostnme }}", "hostname"],
  ["{% set total = 1 %}{{ totla }}", "total"],
  ["{% for server in [1] %}{{ sever }}{% endfor %}", "server"],
  ["{% macro m(address) %}{{ adress }}{% endmacro %}{{ m(1) }}", "address"],
  ["{{ db.prot }}", "port"],
  ["{{ 1|defualt }}", "default"],
  ["{{ [1]|map('uper')|list }}", "upper"],
  ["{{ 1 is defiend }}", "defined"],
  ["{{ 'a'|indent(widht=1) }}", "width"],
  ["{% for a in [] %}{% endfro %}", "endfor"],
  ["{% macro m(name) %}{% endmacro %}{{ m(nmae=1) }}", "name"],
])("%s gets the suggestion %s", (source, word) => {
  const error = failureOf(() => render(source, { hostname: "h", db: { port: 1 } }, { undefined: StrictUndefined }));
  expect(error.reason).toContain(`did you mean '${word}'?`);
});

test("what a function or getter throws is kept as the cause", () => {
  const cause = new RangeError("no such host");
  const fail = (): never => {
    throw cause;
  };
  for (const variables of [{ x: { y: fail } }, Object.defineProperty({}, "x", { get: fail })]) {
    const error = failureOf(() => render("\n{{ x.y() }}", variables));
    expect([error.cause === cause, error.lineno, error.reason]).toEqual([true, 2, "no such host"]);
  }
});

test.each([
  "{{ secret + 1 }}",
  "{{ secret() }}",
  "{{ secret.a.b }}",
  "{% set a, b = secret %}",
  "{{ range(secret) }}",
  "{{ 1 < [secret] }}",
])("the error of %s does not hold the value", (source) => {
  expect(failureOf(() => render(source, { secret: "hunter2" })).message).not.toContain("hunter2");
});

test("the error of runaway recursion stays short", () => {
  const environment = environmentWith({ a: `{% include 'b' %}${"x".repeat(9999)}`, b: "{% include 'a' %}" });
  const error = failureOf(() => environment.getTemplate("a").render());
  expect(error.name).toBe("RecursionError");
  expect(error.message.length).toBeLessThan(1000);
});
