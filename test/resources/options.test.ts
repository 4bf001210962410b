import { expect, test } from "vitest";
import { refuseVainOptions } from "../../provider/resources/options.js";

const check =
  (path: string, hasInputs = true) =>
  () =>
    refuseVainOptions("It", { ignoreChanges: [path] }, hasInputs);

test.each(["content", "mode", "vars.port", "reload", 'files["/a"].content', "files.*.vars.port"])(
  "%s is refused",
  (path) => {
    expect(check(path)).toThrow(`ignoreChanges can do nothing with "${path}"`);
  },
);

test.each(["*", "connection", "connection.password", "files", 'files["/a.content"]', 'files["/a"].mode'])(
  "%s names an input, though not of a fleet",
  (path) => {
    expect(check(path)).not.toThrow();
    expect(check(path, false)).toThrow("can do nothing");
  },
);
