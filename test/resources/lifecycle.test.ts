import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { UNKNOWN } from "../../provider/common/index.js";
import { check } from "../../provider/resources/check.js";
import { compare } from "../../provider/resources/compare.js";
import { sealConnection } from "../../provider/resources/inputs.js";
import { provider } from "../../provider/resources/provider.js";
import { isSealed } from "../../provider/resources/wire.js";
import { makeFolder } from "../support/folders.js";

const state = (changes = {}, path = "/etc/a") => ({
  version: 1,
  stack: "app/dev",
  connection: { host: "web1", user: "deploy" },
  path,
  files: { [path]: { sha256: "0" } },
  ...changes,
});
const connected = (fields, path?) => state({ connection: { host: "web1", user: "deploy", ...fields } }, path);

test.each([
  ["nothing", state(), false, []],
  ["only the text's source", state({ files: { "/etc/a": { sha256: "0", source: "/elsewhere" } } }), false, []],
  ["the content", state({ files: { "/etc/a": { sha256: "1" } } }), true, []],
  ["unknown content", state({ files: { "/etc/a": { sha256: UNKNOWN } } }), true, []],
  ["the stack's name", state({ stack: "app/renamed" }), true, []],
  ["a credential", connected({ password: "new" }), true, []],
  ["the user, for an absolute path", connected({ sudo: true }), true, []],
  ["the default port, spelt out", connected({ port: 22 }), true, []],
  ["the port", connected({ port: 2222 }), true, ["connection"]],
  ["the host", connected({ host: "web2" }), true, ["connection"]],
  ["the path", state({}, "/etc/b"), true, ["path"]],
])("a change of %s is compared rightly", (_name, inputs, changes, replaces) => {
  expect(compare(state(), inputs)).toEqual({ changes, replaces });
});

test("another user's home is another place", () => {
  expect(compare(state({}, "~/a"), connected({ sudo: "app" }, "~/a")).replaces).toEqual(["connection"]);
});

test("the parts of a secret address are sealed, and credentials always", () => {
  const connection = { host: "db7", user: "ops", password: "plain", sshConfig: "config" };
  const sealed = Object.entries(sealConnection(connection, new Set(["ops@db7"]))).filter(([, value]) =>
    isSealed(value),
  );
  expect(sealed.map(([key]) => key)).toEqual(["host", "user", "password"]);
});

test("check gives a failure for each bad property, and passes what is unknown", () => {
  const files = {
    relative: { sha256: "0", mode: "rw", validate: "true", symlink: "/folder/" },
    "/fine": { sha256: UNKNOWN, mode: UNKNOWN },
  };
  expect(check({}, state({ files })).failures.map(({ reason }) => reason.split(" ").slice(0, 2).join(" "))).toEqual([
    "relative: the",
    "relative: symlink",
    "relative: mode",
    "relative: validate",
  ]);
});

test("a state of a later format is refused before any host is reached", async () => {
  const folder = makeFolder();
  const connection = { host: "local", journal: `${folder}/journal` };
  await expect(provider.delete("id", state({ version: 3, connection }, `${folder}/a`))).rejects.toMatchObject({
    message: expect.stringContaining("Upgrade pulumi-tmpl"),
  });
  expect(readdirSync(folder)).toEqual([]);
});
