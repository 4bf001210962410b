import { expect, test } from "vitest";
import { render } from "../support.js";

test.each([
  "'a'|center(10 ** 10)",
  "'a\\nb'|indent(10 ** 10)",
  "'a'.zfill(10 ** 10)",
  "'\\t'.expandtabs(10 ** 9)",
  "'%9999999999s' % 'a'",
  "'%.9999999999f' % 1",
  "'{:09999999999,}'.format(1)",
  "('a' * 10 ** 5)|replace('a', 'b' * 10 ** 5)",
  "('a' * 10 ** 5)|regex_replace('a', 'b' * 10 ** 5)",
  "[1]|batch(10 ** 10, 0)|list",
  "[1]|slice(10 ** 10)|list",
  "[1]|tojson(10 ** 10)",
  "range(100)|product(repeat=9)",
  "range(100)|permutations",
  "range(100)|combinations(50)",
  "'a'|comment(prefix_count=10 ** 10)",
])("%s is refused at the size limit", (expression) => {
  expect(() => render(`{{ ${expression} }}`)).toThrow(/exceed the limit/);
});

test.each(["flatten", "to_json", "pprint"])("%s of a list that holds itself is an error with a line", (filter) => {
  expect(() => render(`{% set l = [] %}{% do l.append(l) %}\n{{ l|${filter} }}`)).toThrow(/^<template>:2: /);
});

test.each(["constructor", "__proto__", "toString", "prototype", "length"])("no filter reaches %s", (name) => {
  const lookups = [
    `[[], '', {}, 1]|map(attribute='${name}')|select('defined')|list`,
    `[[], '', {}, 1]|map('attr', '${name}')|select('defined')|list`,
    `['${name}']|map('extract', {})|select('defined')|list`,
  ];
  expect(lookups.map((lookup) => render(`{{ ${lookup} }}`))).toEqual(["[]", "[]", "[]"]);
  expect(() => render(`{{ '{0.${name}}'.format([]) }}`)).toThrow(/has no attribute/);
  expect(render(`{{ ('{"${name}": 1}'|from_json).items()|list }}`)).toBe(`[('${name}', 1)]`);
});

test("a set of text keeps the order in which its items were given", () => {
  const results = ["union", "intersect", "difference", "symmetric_difference"].map((filter) =>
    render(`{{ ['d', 'b', 'c', 'a']|${filter}(['e', 'a', 'b'])|join }}`),
  );
  expect(results).toEqual(["dbcae", "ba", "dc", "dce"]);
});
