import { expect, test } from "vitest";
import { methods } from "../../../provider/python/methods/index.js";
import { RefusedMember } from "../../../provider/python/methods/table.js";
import { findUnused } from "../../jinja/library/coverage.js";

test("every method has a recorded case that renders", () => {
  const members = Object.values(methods).flatMap((table) => [...table.values()]);
  const names = members.filter((member) => !(member instanceof RefusedMember)).map(({ name }) => name);
  expect(findUnused(names, (name) => `\\.${name}\\(`)).toEqual([]);
});
