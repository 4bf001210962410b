import { expect, test } from "vitest";
import { filters, tests } from "../../../provider/jinja/library/index.js";
import { cases, findUnused, rendered } from "./coverage.js";

test("every filter has a recorded case that renders", () => {
  expect(findUnused(Object.keys(filters), (name) => `\\|(ansible.utils.)?${name}\\b|map\\('${name}'`)).toEqual([]);
});

test("every test has a recorded case that renders", () => {
  expect(findUnused(Object.keys(tests), (name) => ` is ${name}\\b|(select|reject)\\('${name}'`)).toEqual([]);
});

test("more than a quarter of the cases are errors", () => {
  expect(cases.length - rendered.length).toBeGreaterThan(cases.length / 4);
});

test("the filters of ansible.utils also have the names that older roles use", () => {
  const long = Object.keys(filters).filter((name) => name.startsWith("ansible.utils."));
  expect(long).toContain("ansible.utils.ipaddr");
  for (const name of long) {
    expect(filters[name.replace("utils", "netcommon")]).toBe(filters[name]);
    expect(filters[name.replace("ansible.utils.", "")]).toBe(filters[name]);
  }
});
