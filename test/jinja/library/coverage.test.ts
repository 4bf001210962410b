import { expect, test } from "vitest";
import { COLLECTION } from "../../../provider/jinja/library/ansible/qualified.js";
import { filters, tests } from "../../../provider/jinja/library/index.js";
import { methods } from "../../../provider/jinja/library/methods/index.js";
import { RefusedMember } from "../../../provider/jinja/library/methods/table.js";
import { readRecordings } from "../recordings.js";

const groups = readRecordings()
  .filter(({ name }) => name.startsWith("library/"))
  .flatMap((recording) => recording.groups.filter((group) => !group.refused));
const cases = groups.flatMap((group) => group.cases);
const rendered = cases.filter(({ output }) => output !== undefined).map(({ template }) => template);

function findUnused(names: string[], usage: (name: string) => string): string[] {
  const short = names.filter((name) => !name.startsWith(COLLECTION));
  return short.filter((name) => !rendered.some((template) => new RegExp(usage(name)).test(template)));
}

test("every filter has a recorded case that renders", () => {
  expect(findUnused(Object.keys(filters), (name) => `\\|${name}\\b|map\\('${name}'`)).toEqual([]);
});

test("every test has a recorded case that renders", () => {
  expect(findUnused(Object.keys(tests), (name) => ` is ${name}\\b|(select|reject)\\('${name}'`)).toEqual([]);
});

test("every method has a recorded case that renders", () => {
  const members = Object.values(methods).flatMap((table) => [...table.values()]);
  const names = members.filter((member) => !(member instanceof RefusedMember)).map(({ name }) => name);
  expect(findUnused(names, (name) => `\\.${name}\\(`)).toEqual([]);
});

test("more than a quarter of the cases are errors", () => {
  expect(cases.length - rendered.length).toBeGreaterThan(cases.length / 4);
});
