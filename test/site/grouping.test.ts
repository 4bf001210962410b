import { expect, test } from "vitest";
import { groupFiles, namePatterns } from "../../provider/site/index.js";

test("a host's patterns match all of its resources, and none of a host whose name only begins alike", () => {
  const declaration = { files: [{ path: "/a" }, { path: "~/b" }, { path: "/c", service: "s" }], services: { s: {} } };
  const namesOn = (name) =>
    ["file", "host"].flatMap((resourcePer) =>
      groupFiles({ host: { name, connection: {}, settings: { resourcePer } }, declaration }, "site"),
    );
  const matches = ({ type, name }) =>
    namePatterns("web1")[type].some((pattern) => name.startsWith(pattern.replace("**", "")));
  expect(namesOn("web1").filter(matches)).toHaveLength(4);
  expect(["web10", "web1:2222"].flatMap(namesOn).filter(matches)).toEqual([]);
});
