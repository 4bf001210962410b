import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { decryptBriefings, encryptBriefings } from "../../provider/resources/briefing.js";
import { resolvedConnection, storedConnection } from "../../provider/resources/connections.js";
import { makeFolder } from "../support/folders.js";

test.each([
  ["a git repository", { ".git/HEAD": "", "infra/Pulumi.yaml": "" }, "infra", "../keys/id"],
  ["a project", { "Pulumi.yaml": "" }, "", "keys/id"],
  [
    "the folder around a configuration",
    { "config/.pulumi-tmpl/Pulumi.yaml": "" },
    "config/.pulumi-tmpl",
    "../../keys/id",
  ],
])("a key inside %s is stored relative to the project, and one outside as it is", (_title, files, inside, stored) => {
  const root = makeFolder(files);
  const folder = inside ? `${root}/${inside}` : root;
  const connection = {
    host: "a",
    identityFile: `${root}/keys/id`,
    sshConfig: "/etc/other",
    proxy: { host: "b", identityFile: "~/id" },
  };
  expect(storedConnection(connection, folder)).toEqual({ ...connection, identityFile: stored });
  expect(resolvedConnection(storedConnection(connection, folder), folder)).toEqual(connection);
});

test("a briefing's file shows no password, and opens only with its key", () => {
  const briefings = [{ stack: "app/dev", hosts: [{ name: "a", connection: { host: "a", password: "swordfish" } }] }];
  const [key, other] = [32, 32].map((size) => randomBytes(size).toString("hex"));
  const file = encryptBriefings(briefings, key);
  expect([file.includes("swordfish"), decryptBriefings(file, key)]).toEqual([false, briefings]);
  expect(() => decryptBriefings(file, other)).toThrow();
});
